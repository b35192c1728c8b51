#!/bin/sh
# Adds Hayari, where it now stands, to this user's menu, and lets it open .hayari files.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages"
{
    grep -v -e '^Exec=' -e '^Icon=' "$here/hayari.desktop"
    printf 'Exec="%s/hayari" %%f\nIcon=%s/icon.svg\n' "$here" "$here"
} > "$data/applications/hayari.desktop"
cat > "$data/mime/packages/hayari.xml" <<XML
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hayari">
    <comment>Hayari project</comment>
    <glob pattern="*.hayari"/>
  </mime-type>
</mime-info>
XML
# Not every desktop has these, and the menu entry works without them.
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
