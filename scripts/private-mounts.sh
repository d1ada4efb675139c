#!/bin/sh
# Runs a command in a mount namespace of its own, or as it is where the system allows none.

if [ "$(id -u)" = 0 ]; then
  private='unshare --mount'
else
  # Only the capability to mount is kept, so that file permissions still bind.
  private='unshare --user --map-current-user --mount --keep-caps
    setpriv --inh-caps=-all,+sys_admin --ambient-caps=-all,+sys_admin'
fi
$private true 2>/dev/null || private=
exec $private "$@"
