#!/usr/bin/env bash
# Prints the path of a Blender program for `make test-program`: export BLENDER=$(tools/install-blender.sh)
#
# That is $BLENDER, or a `blender` on the PATH, if it is new enough. Otherwise Debian unstable's goes into a folder of
# its own in the user's cache, and nothing of it into the system. That needs Debian, root and about 2 GB.
set -euo pipefail

minimum=$(sed -n 's/^blender_version_min = "\(.*\)"/\1/p' "$(dirname "$0")/../blender_manifest.toml")
folder=${XDG_CACHE_HOME:-$HOME/.cache}/penumbra/blender
system=$folder/system launcher=$folder/run
packages=(
  blender
  libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri libopengl0 mesa-vulkan-drivers # software OpenGL and Vulkan
  vulkan-validationlayers
  python3-numpy python3-openimageio python3-pyopencolorio                    # what the official builds bundle
  python3-cattr python3-requests python3-zstandard                           # for `blender --command extension`
)

fail() { echo "$*" >&2 && exit 1; }

is_new_enough() {
  local version
  version=$("$1" --version 2>/dev/null | sed -n 's/^Blender \([0-9.]*\).*/\1/p') || return 1
  [[ $version ]] && printf '%s\n' "$minimum" "$version" | sort --version-sort --check=silent
}

install_system() {
  command -v apt-get >/dev/null || fail "Set BLENDER to Blender $minimum or later: only Debian can install it here."
  ((EUID == 0)) || fail "Set BLENDER to Blender $minimum or later, or run this as root to install it."
  export DEBIAN_FRONTEND=noninteractive
  apt-get update -q
  apt-get install -y -q debootstrap
  local mirror unfinished=$system.unfinished
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sort -u | tail -n 1)
  rm -rf --one-file-system "$unfinished" # of a run that was stopped
  debootstrap --variant=minbase unstable "$unfinished" ${mirror:+"$mirror"}
  chroot "$unfinished" apt-get install -y -q --no-install-recommends "${packages[@]}"
  mv "$unfinished" "$system"
}

write_launcher() {
  cat >"$launcher" <<'END'
#!/usr/bin/env bash
# Starts the Blender of the Debian system beside this file. Its mounts are private, and end with it.
set -e
[[ ${PENUMBRA_HAS_OWN_MOUNTS:-} ]] || PENUMBRA_HAS_OWN_MOUNTS=1 exec unshare --mount "$0" "$@"
system=$(dirname "$(realpath "$0")")/system
share() { mkdir -p "$system$1" && mount --rbind "$1" "$system$1"; }
for each in /dev /proc /tmp "$HOME"; do share "$each"; done
[[ $PWD == / || $PWD/ == /tmp/* || $PWD/ == "$HOME"/* ]] || share "$(grep -o '^/[^/]*' <<<"$PWD")"
exec chroot "$system" env --chdir="$PWD" --unset=PENUMBRA_HAS_OWN_MOUNTS PATH=/usr/bin blender "$@"
END
  chmod +x "$launcher"
}

if [[ ${BLENDER:-} ]]; then
  is_new_enough "$BLENDER" || fail "BLENDER names $BLENDER, which is not Blender $minimum or later."
  command -v "$BLENDER"
elif is_new_enough blender; then
  command -v blender
else
  mkdir -p "$folder"
  [[ -d $system ]] || install_system >&2
  write_launcher
  is_new_enough "$launcher" || fail "The Blender in $folder does not start, or is too old. Delete the folder to try again."
  echo "$launcher"
fi
