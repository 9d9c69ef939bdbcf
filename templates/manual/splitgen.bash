# Bash completion for splitgen {{version}}, written by its build from the command tables.
_splitgen() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local catalog='{{catalog}}'
    local words options='' operands=''
    local -A values=()
    case ${COMP_WORDS[1]} in
{{commands}}    esac

    # Bash splits --format=json into three words.
    if [[ $current == = ]]; then
        current=''
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    if ((COMP_CWORD == 1)) || [[ ${COMP_WORDS[1]} == help ]]; then
        words='{{names}}--help --version'
    elif [[ -n $previous && -n ${values[$previous]+set} ]]; then
        words=${values[$previous]}
    elif [[ $current == -* ]]; then
        words=$options
    else
        words=$operands
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
    if [[ -n $operands && $words == "$operands" ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
    fi
}
complete -o default -F _splitgen splitgen
