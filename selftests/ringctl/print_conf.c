// SPDX-License-Identifier: GPL-2.0
/* print_conf PLACE DEVICE: prints what "ringctl attach DEVICE --config PLACE" would go by. */
#include <stdio.h>

#include "holder/conf.h"

int main(int argc, char **argv)
{
	struct conf conf = { };
	enum status status;

	status = conf_load(&conf, argv[1], argv[2]);
	if (status)
		return status;

	printf("%u %u", conf.changes.values.ring_size, conf.changes.values.frame_gap_us);
	for (char **word = conf.stty; *word; word++)
		printf(" %s", *word);
	return 0;
}
