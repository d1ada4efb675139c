#!/bin/sh
# ssh runs this to ask its questions, which the Topaz that started it then shows.
# After a refusal ssh would try an empty answer, so it is ended instead.
[ -n "$TOPAZ_PORT" ] &&
  "$TOPAZ_NODE" "${0%/*}/topaz.cjs" send ssh-asks "$SSH_ASKPASS_PROMPT" "$1" 2>/dev/null ||
  kill "$PPID"
