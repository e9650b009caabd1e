/* Runs on a libffi that refuses the step that REFUSE_STEP names. */
#include "scal/hooks.h"

#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>

/* Each closure takes a signature, its memory and its preparation. */
enum { CLOSURES = 4, STEPS_EACH = 3 };

TEST(each_step_can_fail_and_nothing_is_left) {
    for (int step = 0; step < CLOSURES * STEPS_EACH; step++) {
        char text[16];
        (void)snprintf(text, sizeof text, "%d", step);
        assert_int_equal(setenv("REFUSE_STEP", text, 1), 0);
        scal_hooks *hooks = NULL;
        scal_status status = scal_hooks_create(world.heap, &hooks);
        if (step % STEPS_EACH == 0) {
            assert_refused(status, SCAL_BAD_ARGUMENT, "libffi refuses the signature");
        } else {
            assert_refused(status, SCAL_NO_MEMORY, "the system forbids");
        }
        assert_null(hooks);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(each_step_can_fail_and_nothing_is_left)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
