#include <stdlib.h>

#include "support/suite.h"

enum { TIMEOUT_SECONDS = 180 };

Suite *suite_with_case(const char *name, TCase **test_case)
{
    Suite *suite = suite_create(name);
    *test_case = tcase_create(name);
    tcase_set_timeout(*test_case, TIMEOUT_SECONDS);
    suite_add_tcase(suite, *test_case);
    return suite;
}

int main(void)
{
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
