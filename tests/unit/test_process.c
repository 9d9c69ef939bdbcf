#include "base/process.h"
#include "tests/unit/unit.h"

#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static sg_process started(char *script, size_t limit) {
    sg_process process;
    sg_error error;
    assert_int_equal(
        sg_process_start(&process, (char *[]){"sh", "-c", script, NULL}, limit, &error), SG_OK);
    return process;
}

static sg_process finished(char *script, size_t limit) {
    sg_process process = started(script, limit);
    assert_int_equal(sg_process_wait(&process, 1, INFINITY), 0);
    return process;
}

static pid_t first_number(sg_process *process) {
    for (int i = 0; i < 30000 && process->is_running && process->output.text.length == 0; i++) {
        sg_process_wait(process, 1, 0.001);
    }
    return (pid_t)strtol(sg_text_string(&process->output.text), NULL, 10);
}

/* Orphans come to this process, which reaps them: see main. */
static void assert_killed(pid_t id) {
    assert_true(id > 0);
    for (int i = 0; i < 10000 && kill(id, 0) == 0; i++) {
        waitpid(id, NULL, WNOHANG);
        usleep(1000);
    }
    assert_int_equal(kill(id, 0), -1);
}

/* Prints the id of a process that has left the session, and whose parent has ended. */
#define DETACH "(setsid sh -c 'sleep 100 & echo $!; wait' &) | head -n 1"

UNIT_TEST(output_and_errors_are_kept_apart_and_limited) {
    sg_process process = finished("cat; echo out; head -c 3000000 /dev/zero >&2; exit 3", 10);
    assert_string_equal(process.output.text.bytes, "out\n");
    assert_int_equal(process.errors.text.length, 10);
    assert_true(process.errors.is_cut && !process.output.is_cut);
    assert_int_equal(process.exit_status, 3);
    sg_process_clear(&process);
}

UNIT_TEST(the_first_to_end_is_reported_once) {
    sg_process processes[] = {started("exec yes", 10), {0}, started("kill -USR1 $$", 10)};
    assert_int_equal(sg_process_wait(processes, 3, INFINITY), 2);
    assert_int_equal(processes[2].signal, SIGUSR1);
    assert_int_equal(sg_process_wait(processes, 3, 0.01), -1);
    sg_process_end(&processes[0]);
    assert_int_equal(processes[0].signal, SIGTERM);
    assert_int_equal(sg_process_wait(processes, 3, INFINITY), -1);
    for (int i = 0; i < 3; i++) {
        sg_process_clear(&processes[i]);
    }
}

static int open_descriptors(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < 256; descriptor++) {
        count += fcntl(descriptor, F_GETFD) != -1;
    }
    return count;
}

UNIT_TEST(no_descriptor_is_passed_on_or_left_open) {
    const int careless = open("/dev/null", O_RDONLY);
    const int before = open_descriptors();
    sg_process process = finished("ls /proc/$$/fd; true", 100);
    assert_string_equal(process.output.text.bytes, "0\n1\n2\n");
    sg_process_clear(&process);
    assert_int_equal(open_descriptors(), before);
    close(careless);
}

UNIT_TEST(the_whole_group_ends) {
    sg_process stubborn = started("trap '' TERM; sleep 100 & echo $!; wait", 100);
    const pid_t sleeper = first_number(&stubborn);
    sg_process_end(&stubborn);
    assert_int_equal(stubborn.signal, SIGKILL);
    assert_killed(sleeper);
    sg_process_clear(&stubborn);

    sg_process hasty = finished("sleep 100 & echo $!", 100);
    assert_killed(first_number(&hasty));
    sg_process_clear(&hasty);
}

UNIT_TEST(detached_descendants_end_too) {
    sg_process process = finished(DETACH, 100);
    assert_killed(first_number(&process));
    sg_process_clear(&process);
}

UNIT_TEST(all_ends_with_a_killed_caller_that_has_forked) {
    int news[2];
    assert_int_equal(pipe(news), 0);
    pid_t ids[2];
    const pid_t parent = fork();
    if (parent == 0) {
        sg_process process = started(DETACH "; sleep 100", 100);
        ids[0] = first_number(&process);
        ids[1] = fork();
        if (ids[1] == 0) {
            sleep(100);
        } else {
            assert_int_equal(write(news[1], ids, sizeof ids), sizeof ids);
        }
        raise(SIGKILL);
    }
    assert_int_equal(read(news[0], ids, sizeof ids), sizeof ids);
    assert_killed(parent);
    assert_killed(ids[0]);
    assert_int_equal(kill(ids[1], SIGKILL), 0);
}

UNIT_TEST(the_group_ends_with_a_killed_supervisor) {
    sg_process process = started("echo $$; exec sleep 100", 100);
    const pid_t program = first_number(&process);
    kill(process.supervisor, SIGKILL);
    assert_int_equal(sg_process_wait(&process, 1, 30), 0);
    assert_int_equal(process.signal, SIGKILL);
    assert_killed(program);
    sg_process_clear(&process);
}

static void reap_all(int signal) {
    (void)signal;
    while (waitpid(-1, NULL, WNOHANG) > 0) {
    }
}

UNIT_TEST(the_status_is_known_whatever_the_caller_does_about_sigchld) {
    const struct sigaction ways[] = {{.sa_handler = SIG_IGN},
                                     {.sa_handler = SIG_DFL, .sa_flags = SA_NOCLDWAIT},
                                     {.sa_handler = reap_all}};
    for (int i = 0; i < 3; i++) {
        struct sigaction usual;
        struct sigaction after;
        sigaction(SIGCHLD, &ways[i], &usual);
        sg_process failed = finished("exit 3", 10);
        sg_process killed = finished("kill -USR1 $$", 10);
        sigaction(SIGCHLD, &usual, &after);
        assert_true(after.sa_handler == ways[i].sa_handler);
        assert_int_equal(failed.exit_status, 3);
        assert_int_equal(killed.signal, SIGUSR1);
        sg_process_clear(&failed);
        sg_process_clear(&killed);
    }
}

static void *start_elsewhere(void *process) {
    *(sg_process *)process = started("sleep 0.1; echo alive", 100);
    return NULL;
}

UNIT_TEST(a_program_outlives_the_thread_that_started_it) {
    sg_process process = {0};
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, start_elsewhere, &process), 0);
    pthread_join(thread, NULL);
    assert_int_equal(sg_process_wait(&process, 1, INFINITY), 0);
    assert_string_equal(sg_text_string(&process.output.text), "alive\n");
    sg_process_clear(&process);
}

UNIT_TEST(what_is_no_program_is_named) {
    char *cases[][2] = {{"no-such-program", "in PATH"},
                        {"./no-such-program", "no such file"},
                        {"/", "a folder"},
                        {"/dev/null", "not executable"}};
    for (int i = 0; i < 4; i++) {
        sg_process process;
        sg_error error;
        assert_int_equal(sg_process_start(&process, (char *[]){cases[i][0], NULL}, 10, &error),
                         SG_INVALID);
        assert_non_null(strstr(error.message, cases[i][1]));
        assert_false(process.is_running);
    }
}

int main(void) {
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(output_and_errors_are_kept_apart_and_limited),
        cmocka_unit_test(the_first_to_end_is_reported_once),
        cmocka_unit_test(no_descriptor_is_passed_on_or_left_open),
        cmocka_unit_test(the_whole_group_ends),
        cmocka_unit_test(detached_descendants_end_too),
        cmocka_unit_test(all_ends_with_a_killed_caller_that_has_forked),
        cmocka_unit_test(the_group_ends_with_a_killed_supervisor),
        cmocka_unit_test(the_status_is_known_whatever_the_caller_does_about_sigchld),
        cmocka_unit_test(a_program_outlives_the_thread_that_started_it),
        cmocka_unit_test(what_is_no_program_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
