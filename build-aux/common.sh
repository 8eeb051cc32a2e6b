# shellcheck shell=bash
# What the scripts in this folder share. Source it; it changes to the top of the checkout.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1
export CORNU_BUILD=${CORNU_BUILD:-$PWD/_build}
export CORNU_VENV=${CORNU_VENV:-$PWD/_venv}
installed_any=false

# Prints the packages in the named groups of build-aux/packages.txt.
packages_in() {
  local group
  for group in "$@"; do
    sed -n "s/^$group: *//p" build-aux/packages.txt | tr ' ' '\n'
  done
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs what is missing of the named groups. Where there is no apt, it lists what is needed and goes on.
install_packages() {
  local package missing=()
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. Make sure that you have the equivalents of: $(packages_in "$@" | xargs)" >&2
    return 0
  fi
  for package in $(packages_in "$@"); do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing: ${missing[*]}" >&2
  installed_any=true
  as_root apt-get update -qq || echo "The package lists could not all be updated; trying those at hand." >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Makes the Python environment of the tests and linters. It also sees the system's modules, such as pyatspi.
install_python_packages() {
  local requirement complete=true python=/usr/bin/python3 stamp=$CORNU_VENV/requirements.txt
  if cmp -s tests/requirements.txt "$stamp"; then return 0; fi
  [ -x "$python" ] || python=python3
  echo "Installing tests/requirements.txt into $CORNU_VENV" >&2
  "$python" -m venv --system-site-packages "$CORNU_VENV"
  if ! "$CORNU_VENV/bin/pip" install --quiet -r tests/requirements.txt; then
    while read -r requirement; do
      if ! "$CORNU_VENV/bin/pip" install --quiet "$requirement"; then
        echo "$requirement could not be installed; its tests will be skipped." >&2
        complete=false
      fi
    done < <(sed -e 's/ *#.*//' -e '/^$/d' tests/requirements.txt)
  fi
  if $complete; then cp tests/requirements.txt "$stamp"; fi
}

# configure FOLDER [MESON OPTION…]
configure() {
  local folder=$1
  shift
  if [ ! -f "$folder/build.ninja" ]; then
    meson setup "$folder" "$@"
  elif $installed_any; then
    # A library that was absent last time may be there now.
    meson setup --reconfigure "$folder" "$@"
  elif [ $# -gt 0 ]; then
    meson configure "$folder" "$@"
  fi
}
