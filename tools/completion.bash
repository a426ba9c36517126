# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# bash completion for ringctl(8)

_ringctl_offer()
{
	mapfile -t COMPREPLY < <(compgen -W "$*" -- "$cur")
}

# _ringctl_devices [PATH...]: serial ports, their links, and the paths given
_ringctl_devices()
{
	local device

	for device in /dev/tty[A-Za-z]* /dev/hvc* /dev/rfcomm* /dev/serial/by-*/* "$@"; do
		[[ -c $device ]] || continue
		[[ -z $cur || $cur == /* ]] || device=${device#/dev/}
		echo "$device"
	done
}

_ringctl_operands()
{
	case $1 in
	enable)
		_ringctl_offer serial pty console all "$(_ringctl_devices /dev/tty[1-9])"
		;;
	disable)
		_ringctl_offer "$("${words[0]}" list 2>/dev/null |
			sed -n '/^terminals/q; /^  none;/d; s/^  \([^ ]*\).*/\1/p')"
		;;
	reload) _filedir ;;
	list) ;;
	attach | frames) _ringctl_offer "$(_ringctl_devices /dev/pts/[0-9]*)" ;;
	*) _ringctl_offer "$(_ringctl_devices /dev/tty[1-9] /dev/pts/[0-9]*)" ;;
	esac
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
		--ring-size | --vtime-unit | --frame-* | --datagram | --own-echo | --retype | \
			--discard | --turnaround | --output-* | --rx-*)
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
	local settings='--ring-size --vtime-unit --frame-gap --frame-break --datagram --own-echo --retype
		--discard --turnaround --output-delay --output-line-delay --rx-batch --rx-latency'

	_init_completion -s || return

	if ((cword == 1)); then
		_ringctl_offer enable disable reload list show set watch frames attach detach run \
			--help --version
		return
	fi
	case ${words[1]} in
	enable) options="$settings --speed --format --flow --raw --no-dtr-rts --low-latency
		--exclude --runtime" ;;
	disable) options=--runtime ;;
	watch) options="--text --json --pcap" ;;
	attach) options="$settings --background --config" ;;
	reload) options=--check ;;
	detach) options= ;;
	run) _ringctl_complete_command && return; options=$settings ;;
	set) options=$settings ;;
	show | list) options=--json ;;
	frames) options="$settings --count --json" ;;
	*) return ;;
	esac

	case $prev in
	--ring-size) _ringctl_offer 4k 16k 64k 256k 1M 4M 16M ;;
	--vtime-unit) _ringctl_offer 10us 100us 1ms 10ms 100ms ;;
	--frame-gap | --turnaround) _ringctl_offer modbus off 2ms 5ms 20ms ;;
	--retype | --frame-break | --datagram | --discard) _ringctl_offer on off ;;
	--own-echo) _ringctl_offer drop keep ;;
	--speed) _ringctl_offer 9600 19200 38400 57600 115200 250000 921600 ;;
	--output-delay | --output-line-delay) _ringctl_offer off 1ms 10ms 100ms ;;
	--rx-batch) _ringctl_offer auto 1 8 16 32 64 ;;
	--rx-latency) _ringctl_offer auto 1ms 16ms ;;
	--format) _ringctl_offer 8N1 8E1 8O1 8N2 7E1 7O1 ;;
	--flow) _ringctl_offer none rtscts xonxoff ;;
	--pcap | --config) _filedir ;;
	--count | -n) ;;
	*)
		if [[ $cur == -* ]]; then
			_ringctl_offer "$options" --help
		else
			_ringctl_operands "${words[1]}"
		fi
		;;
	esac
}

complete -F _ringctl ringctl
