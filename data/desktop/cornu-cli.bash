# shellcheck shell=bash
# Completion for cornu-cli. It asks the program for its commands, options and methods.

# Prints the ids in the given sections, counted from 1, of "cornu-cli methods".
_cornu_cli_ids() {
  local program=$1 sections=$2
  "$program" methods 2>/dev/null |
    awk -v wanted="^[$sections]\$" '/^[^ ]/ { section++ } section ~ wanted && /^  [^ ]/ { print $1 }'
}

_cornu_cli() {
  local program=$1 word=$2 previous=$3 choices head=
  if [ "$COMP_CWORD" -eq 1 ]; then
    choices="$("$program" --help | awk '/^  [a-z]/ { print $1 }') --help --version"
  else
    case $previous in
      --curve | --curves) choices=$(_cornu_cli_ids "$program" 1) ;;
      --timing | --timings) choices=$(_cornu_cli_ids "$program" 2) ;;
      --format) choices=$(_cornu_cli_ids "$program" 4) ;;
      --from) choices=$(_cornu_cli_ids "$program" 5) ;;
      --planner) choices="lattice rrt" ;;
      *)
        [[ $word == -* ]] || return 0
        choices=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -o -e ' --[a-z][a-z-]*' | sort -u)
        ;;
    esac
  fi
  [[ $word == *,* ]] && head=${word%,*},
  mapfile -t COMPREPLY < <(compgen -P "$head" -W "$choices" -- "${word##*,}")
}

complete -o default -F _cornu_cli cornu-cli
