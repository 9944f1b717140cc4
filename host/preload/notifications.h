/* What notifications.so gives to the supervisor of `vpanel run`. It makes the calls that the filter
 * has stopped, on behalf of the program. This must happen in an ancestor of all the processes,
 * because many systems let no other process read their memory. */
#ifndef NOTIFICATIONS_H
#define NOTIFICATIONS_H

/* In the child, before it starts `program`. Returns 0, or why there is no filter. */
typedef int vpanel_filter_start(int channel, const char *program);

/* In the supervisor, with the other end of the socket pair. It starts threads and returns. */
typedef void vpanel_filter_serve(int channel);

/* In the supervisor's first thread, after each SIGCHLD: with 0, and with each process that waitpid
 * has reported as stopped. */
typedef void vpanel_filter_trace(int stopped, int status);

#endif
