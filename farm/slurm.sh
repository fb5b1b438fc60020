#!/usr/bin/env bash
# Renders a shot as a Slurm array job, with one task for each chunk of frames:
#
#   farm/slurm.sh SHOT.blend 'OUT/####.exr' FIRST LAST [OPTIONS OF penumbra render]
#
# It submits itself. Run the same line again to render the frames that are missing.
# CHUNK is the number of frames in a task, and BLENDER the program on the workers.
# Add what your cluster needs below, such as --partition, --gpus or --time.
#
#SBATCH --job-name=penumbra
#SBATCH --output=penumbra-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
set -euo pipefail

refuse() { echo "$1" >&2 && exit 2; }
whole='^(0|-?[1-9][0-9]*)$' # no leading zeros, which the shell reads as octal
[[ $# -ge 4 && $3 =~ $whole && $4 =~ $whole ]] || refuse "Usage: $0 SHOT.blend 'OUT/####.exr' FIRST LAST [OPTIONS]"
shot=$1 output=$2 first=$3 last=$4
export CHUNK=${CHUNK:-10}
[[ $CHUNK =~ ^[1-9][0-9]*$ ]] || refuse "CHUNK must be a number of frames, not '$CHUNK'"
[[ -f $shot ]] || refuse "$shot: no such file"
[[ ${output##*/} == *'#'* ]] || refuse "$output: the name needs #### for the frame's number"
((first <= last)) || refuse "The last frame, $last, comes before the first, $first"

# Tasks count from 0, since Slurm's indices end at 1000 and many shots start at frame 1001.
if [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  exec sbatch --array="0-$(((last - first) / CHUNK))" --export=ALL "$0" "$@"
fi

start=$((first + SLURM_ARRAY_TASK_ID * CHUNK))
end=$((start + CHUNK - 1 < last ? start + CHUNK - 1 : last))
# Without a GPU, Mesa would take every core of the node.
export LP_NUM_THREADS=${LP_NUM_THREADS:-$SLURM_CPUS_ON_NODE}
exec "${BLENDER:-blender}" --command penumbra render "$shot" -o "$output" --frames="$start-$end" --skip-existing "${@:5}"
