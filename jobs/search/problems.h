#ifndef SG_JOBS_SEARCH_PROBLEMS_H
#define SG_JOBS_SEARCH_PROBLEMS_H

#include "cli/driver.h"

/* Searches one problem in its folder and prints the results. */
sg_status cli_search_problem(cli_driver *driver, const sg_system *system, sg_error *error);

/* Searches what the PROBLEM options say: one problem, or a sweep if -p or -s names several. */
sg_status cli_search_problems(cli_driver *driver, sg_error *error);

#endif
