// SPDX-License-Identifier: GPL-2.0
/* Programs that make their own ptys, and know nothing of n_ring, send a long line to cat. */
#include <limits.h>

#include "kselftest_harness.h"

#include "control.h"
#include "fatal.h"
#include "terminal.h"

#define LINE	6000
#define TMUX	"tmux -S socket "
#define IN_PANE	"'cat >got; tmux wait -S read; cat'"
#define PASTE	"load-buffer sent \\; paste-buffer \\; send-keys C-d"

FIXTURE(long_line) {};

FIXTURE_VARIANT(long_line) {
	bool rule;
	size_t arrives;
};

FIXTURE_VARIANT_ADD(long_line, cut_without_a_rule) { false, N_TTY_RING_SIZE };
FIXTURE_VARIANT_ADD(long_line, whole_under_a_rule) { true, LINE };

FIXTURE_SETUP(long_line)
{
	char directory[] = "/tmp/long-line-XXXXXX", top[PATH_MAX];
	FILE *sent;

	if (variant->rule)
		SET_RULES(CLASS_RULE(PTY));
	setenv("TOP", getcwd(top, sizeof(top)), 1);
	MUST(chdir(mkdtemp(directory)));
	sent = fopen("sent", "w");
	fprintf(sent, "%.*s\n", LINE - 1, bytes_text(LINE).data);
	fclose(sent);
}

FIXTURE_TEARDOWN_PARENT(long_line)
{
	rules_clear();
}

static bool cat_got(size_t len)
{
	struct bytes want = bytes_text(len);
	FILE *file = fopen("got", "r");
	char got[2 * LINE];

	((char *)want.data)[len - 1] = '\n';
	return file && bytes_match("line", bytes_of(got, fread(got, 1, sizeof(got), file)), want);
}

TEST_F_TIMEOUT(long_line, pexpect, TIME_LIMIT)
{
	ASSERT_EQ(0, system("\"$TOP/selftests/programs/through_pexpect.py\" <sent"));
	EXPECT_TRUE(cat_got(variant->arrives));
}

TEST_F_TIMEOUT(long_line, tmux, TIME_LIMIT)
{
	setenv("SHELL", "/bin/dash", 1);
	ASSERT_EQ(0, system(TMUX "-f /dev/null new -d " IN_PANE " \\; " PASTE " \\; wait read"));
	EXPECT_TRUE(cat_got(variant->arrives));
	EXPECT_EQ(0, system(TMUX "kill-server"));
}

TEST_HARNESS_MAIN
