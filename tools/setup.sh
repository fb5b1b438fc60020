#!/usr/bin/env bash
# Makes a virtual environment with Blender as a module, and sees to the system's graphics libraries.
# Usage: tools/setup.sh FOLDER BPY_VERSION [DEBIAN_PACKAGE...]
set -euo pipefail
folder=$1 version=$2
shift 2

is_python() { "$1" -c 'import sys; sys.exit(sys.version_info[:2] != (3, 13))' 2>/dev/null; }

find_python() {
  local candidate
  for candidate in python3.13 python3 "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.13*/bin/python \
    "$(uv python find 3.13 2>/dev/null)"; do
    if is_python "$candidate"; then echo "$candidate" && return; fi
  done
  if command -v uv >/dev/null; then
    uv python install 3.13 >&2 && uv python find 3.13
  elif command -v pyenv >/dev/null; then
    echo "Python 3.13 is missing. Run: pyenv install 3.13" >&2 && return 1
  else
    echo "Python 3.13 is missing. Run: pipx run uv python install 3.13" >&2 && return 1
  fi
}

install_graphics() {
  [[ $(uname) == Linux ]] || return 0
  if ! command -v dpkg-query >/dev/null; then
    /sbin/ldconfig -p | grep libEGL.so.1 >/dev/null && return
    echo "EGL is missing. Install your distribution's Mesa EGL and DRI packages." >&2 && return 1
  fi
  local package missing=()
  for package in libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri libxi6 libxkbcommon0 libsm6 libxfixes3 libxrender1 "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    echo "Graphics libraries are missing. Run: sudo apt-get install ${missing[*]}" >&2 && return 1
  fi
  apt-get update -q && DEBIAN_FRONTEND=noninteractive apt-get install -y -q "${missing[@]}"
}

install_graphics "$@"
if [[ ! -x $folder/bin/python ]]; then
  python=$(find_python)
  "$python" -m venv "$folder"
fi
requirements=$(dirname "$0")/requirements.txt
if ! cmp -s "$requirements" "$folder/requirements.txt"; then
  "$folder/bin/python" -m pip install --quiet --disable-pip-version-check "bpy==$version.*" -r "$requirements"
  cp "$requirements" "$folder/requirements.txt"
fi
