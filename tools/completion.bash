# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# bash completion for ringctl(8)

_ringctl_offer()
{
	mapfile -t COMPREPLY < <(compgen -W "$*" -- "$cur")
}

# Serial ports and ptys: the virtual consoles take no other discipline.
_ringctl_devices()
{
	local device

	for device in /dev/tty[A-Za-z]* /dev/rfcomm* /dev/serial/by-*/* /dev/pts/[0-9]*; do
		[[ -c $device ]] || continue
		[[ -z $cur || $cur == /* ]] || device=${device#/dev/}
		echo "$device"
	done
}

# Hands the rest of the line to the completion of the command that "run" runs.
_ringctl_complete_command()
{
	local i

	for ((i = 2; i <= COMP_CWORD; i++)); do
		case ${COMP_WORDS[i]} in
		--)
			((i++ < COMP_CWORD)) || return 1
			break
			;;
		--ring-size | --vtime-unit | --frame-gap | --retype)
			[[ ${COMP_WORDS[++i]-} != = ]] || ((i++))
			;;
		-*) ;;
		*) break ;;
		esac
	done
	((i <= COMP_CWORD)) || return 1
	_command_offset "$i"
	return 0
}

_ringctl()
{
	# shellcheck disable=SC2034 # _init_completion fills them all in
	local cur prev words cword split options
	local settings='--ring-size --vtime-unit --frame-gap --retype'

	_init_completion -s || return

	if ((cword == 1)); then
		_ringctl_offer attach detach run set show frames --help --version
		return
	fi
	case ${words[1]} in
	attach) options="$settings --background" ;;
	detach) options= ;;
	run) _ringctl_complete_command && return; options=$settings ;;
	set) options=$settings ;;
	show) options=--json ;;
	frames) options="$settings --count" ;;
	*) return ;;
	esac

	case $prev in
	--ring-size) _ringctl_offer 4k 16k 64k 256k 1M 4M 16M ;;
	--vtime-unit) _ringctl_offer 10us 100us 1ms 10ms 100ms ;;
	--frame-gap) _ringctl_offer modbus off 2ms 5ms 20ms ;;
	--retype) _ringctl_offer on off ;;
	--count | -n) ;;
	*)
		if [[ $cur == -* ]]; then
			_ringctl_offer "$options" --help
		else
			_ringctl_offer "$(_ringctl_devices)"
		fi
		;;
	esac
}

complete -F _ringctl ringctl
