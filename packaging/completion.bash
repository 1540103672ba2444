# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Options come from --help, and modules and parameters from "list", so that they cannot go stale.

_ssd_oled_words() {
	local program=$1 before=$2 command='' labels
	[[ $program != *setup || $COMP_CWORD -eq 1 ]] || command=${COMP_WORDS[1]}
	labels=$(cat /sys/bus/*/drivers/ssd-oled-*/*/label 2>/dev/null)

	case $before in
	--label | --panel) echo "$labels" ;;
	--i2c) compgen -G '/sys/bus/i2c/devices/i2c-[0-9]*' | sed 's/.*-//' ;;
	--root | --config | --save | --spi | --encoding | --tty | --confirm) ;;
	*)
		local help
		help=$("$program" ${command:+"$command"} --help 2>/dev/null)
		if [[ $before == --* && $help =~ $before\ \{([^}]*)\} ]]; then
			echo "${BASH_REMATCH[1]//,/ }"
		elif [[ $3 == -* ]]; then
			grep -oE -- '--[a-z0-9-]+' <<<"$help" | sort -u
		elif [[ $program != *setup ]]; then
			return
		elif [[ -z $command ]]; then
			sed -n 's/^    \([a-z]\{1,\}\).*/\1/p' <<<"$help"
		elif [[ $command == @(enable|list) && $COMP_CWORD -eq 2 ]]; then
			"$program" list | sed '1d; s/ .*//'
		elif [[ $command == enable ]]; then
			"$program" list "${COMP_WORDS[2]}" 2>/dev/null | cut -d: -f2 | tr ' ' '\n' | sort -u
		elif [[ $command == @(test|console|override) ]]; then
			echo "$labels"
		elif [[ $command == desktop ]]; then
			echo allow auto
		fi
		;;
	esac
}

_ssd_oled() {
	local word
	COMPREPLY=()
	# Not compgen -W, which would expand what a label holds.
	while read -r word; do
		[[ -z $word || $word != "$2"* ]] || COMPREPLY+=("$(printf %q "$word")")
	done < <(_ssd_oled_words "$1" "$3" "$2" | tr ' ' '\n')
}

complete -o default -F _ssd_oled ssd-oled-setup ssd-oled-show ssd-oled-status
