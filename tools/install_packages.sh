#!/bin/sh
# Installs those of the named Debian packages that are missing, if that needs no password. Otherwise it says what to do.
set -eu

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    [ "$(uname)" != Linux ] || echo "If a later step fails, install this system's equivalents of Debian's: $*" >&2
    exit 0
fi

missing=
for package in "$@"; do
    dpkg-query --show --showformat '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

if [ "$(id -u)" = 0 ]; then
    as_root=
elif sudo -n true 2>/dev/null; then
    as_root="sudo -n"
else
    echo "Going on without some packages. To get them: sudo apt-get install$missing" >&2
    exit 0
fi

echo "Installing$missing"
# One unreachable source fails the update, though the others may have all that is needed.
$as_root apt-get update -qq || true
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends $missing </dev/null
