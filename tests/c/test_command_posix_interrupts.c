/* Ctrl-C at the worst moments of writing a file. Stand-ins for the system's calls raise it. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/check.h"
#include "write/output.h"

typedef enum moment { NEVER, HALF_WRITTEN, JUST_CREATED, JUST_RENAMED } moment;

static const char row[] = "1,15,10,5\n";
static moment interrupt_at;
static bool is_first_process;

static void reach(moment now) {
    if (now == interrupt_at) kill(getpid(), SIGINT);
}

/* ---- Stand-ins ---- */

ssize_t write(int descriptor, const void *bytes, size_t length) {
    ssize_t sent = writev(descriptor, &(struct iovec){(void *)bytes, (length + 1) / 2}, 1);
    reach(HALF_WRITTEN);
    return sent;
}

/* It fills in the name last, as a library may. */
int mkstemp(char *pattern) {
    static char count = '0';
    char name[CS_REPLACEMENT_PATH_BYTES];
    snprintf(name, sizeof name, "%s", pattern);
    name[strlen(name) - 1] = count++;
    int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL, 0600);
    reach(JUST_CREATED);
    memcpy(pattern, name, strlen(name) + 1);
    return descriptor;
}

int rename(const char *from, const char *to) {
    int result = renameat(AT_FDCWD, from, AT_FDCWD, to);
    reach(JUST_RENAMED);
    return result;
}

/* Linux drops the signals that would end a container's first process. */
int raise(int signal_number) { return is_first_process ? 0 : kill(getpid(), signal_number); }

/* ---- What the command does ---- */

static void write_two_rows(void) {
    output *out = open_output(NULL);
    for (int i = 0; i < 2; i++) {
        put_string(out, row);
        flush_output(out);
    }
}

static void write_to_a_redirected_file(void) {
    CHECK(dup2(open("a", O_WRONLY | O_CREAT, 0600), STDOUT_FILENO) >= 0);
    write_two_rows();
}

static int pipe_ends[2];

static void write_to_a_pipe(void) {
    CHECK(dup2(pipe_ends[1], STDOUT_FILENO) >= 0);
    write_two_rows();
}

static void write_two_files(void) {
    put_string(open_output("a"), row);
    put_string(open_output("b"), row);
    commit_outputs();
}

/* ---- Tests ---- */

static int status_after_ctrl_c(void (*command)(void), moment when) {
    pid_t child = fork();
    if (child == 0) {
        signal(SIGINT, SIG_DFL); /* a shell's background jobs ignore it */
        interrupt_at = when;
        guard_outputs();
        command();
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    return status;
}

static void check_dies_of_ctrl_c(void (*command)(void), moment when) {
    int status = status_after_ctrl_c(command, when);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT);
}

static bool remove_file_of_one_row(const char *name) {
    struct stat facts;
    return stat(name, &facts) == 0 && (size_t)facts.st_size == strlen(row) && unlink(name) == 0;
}

static void test_a_write_to_a_file_is_finished(void) {
    check_dies_of_ctrl_c(write_to_a_redirected_file, HALF_WRITTEN);
    CHECK(remove_file_of_one_row("a"));
}

/* Its reader might never take the rest. */
static void test_a_write_to_a_pipe_is_not_waited_for(void) {
    char bytes[sizeof row];
    CHECK(pipe(pipe_ends) == 0);
    check_dies_of_ctrl_c(write_to_a_pipe, HALF_WRITTEN);
    CHECK(read(pipe_ends[0], bytes, sizeof bytes) == (ssize_t)strlen(row) / 2);
}

static void test_a_new_temporary_file_is_removed(void) {
    check_dies_of_ctrl_c(write_two_files, JUST_CREATED);
}

static void test_files_get_their_names_together(void) {
    check_dies_of_ctrl_c(write_two_files, JUST_RENAMED);
    CHECK(remove_file_of_one_row("a") && remove_file_of_one_row("b"));
}

static void test_the_first_process_of_a_container_ends_too(void) {
    is_first_process = true;
    int status = status_after_ctrl_c(write_two_files, HALF_WRITTEN);
    is_first_process = false;
    CHECK(WIFEXITED(status) && WEXITSTATUS(status) == 130);
}

/* Only an empty folder can be removed, so this also finds temporary files that were left. */
static void run_in_a_new_folder(void (*test)(void)) {
    char folder[] = "interrupts-XXXXXX";
    CHECK(mkdtemp(folder) && chdir(folder) == 0);
    test();
    CHECK(chdir("..") == 0 && rmdir(folder) == 0);
}

int main(void) {
    run_in_a_new_folder(test_a_write_to_a_file_is_finished);
    run_in_a_new_folder(test_a_write_to_a_pipe_is_not_waited_for);
    run_in_a_new_folder(test_a_new_temporary_file_is_removed);
    run_in_a_new_folder(test_files_get_their_names_together);
    run_in_a_new_folder(test_the_first_process_of_a_container_ends_too);
    return 0;
}
