#!/usr/bin/env bash
# Installs what `make test-farm` needs: Debian's Slurm, and openjd-cli in a virtual environment of its own.
set -euo pipefail
cd "$(dirname "$0")/.."
export PATH=$PATH:/usr/sbin
packages=(slurmctld slurmd slurm-client munge)
openjd='openjd-cli~=0.8.0'

if ! type slurmctld slurmd sbatch munged >/dev/null 2>&1; then
  ((EUID == 0)) || { echo "Slurm is missing. Run: sudo apt-get install ${packages[*]}" >&2 && exit 1; }
  apt=(apt-get -q -o Acquire::Retries=3 -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update
  DEBIAN_FRONTEND=noninteractive "${apt[@]}" install -y --no-install-recommends "${packages[@]}"
fi
if ! .venv-farm/bin/openjd --version >/dev/null 2>&1; then
  .venv/bin/python -m venv --clear .venv-farm
  .venv-farm/bin/python -m pip install --quiet --disable-pip-version-check "$openjd"
fi
