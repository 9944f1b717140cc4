#include "capture/pump.h"

#include "base/memory.h"

#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The pieces stay in the caches from inflating to decoding. */
enum { PIECE = 96 << 10, PIECES = 4, WORTH_A_THREAD = 2 << 20 };

typedef struct {
    size_t size;
    bool failed;
    uint64_t offset; /* in the input, for the progress display */
    _Alignas(16) uint8_t bytes[PIECE];
} piece;

struct vp_pump {
    vp_archive *archive;
    vp_input *input;
    vp_label name;
    size_t chunks, opened, piece_size;
    vp_member *member;
    vp_error error;
    uint64_t offset;

    /* The display of progress belongs to the caller's thread. */
    void (*progress)(void *context, uint64_t done, uint64_t total);
    void *progress_context;

    bool threaded;
    pthread_t thread;
    atomic_size_t filled, released; /* counts of pieces */
    atomic_bool ended, stopping, filling, asleep;
    pthread_mutex_t lock; /* of the archive, and all above that describes the place in it */
    sem_t alarm;
    size_t taken, piece_count;
    piece *pieces;
};

static void note_offset(void *pump, uint64_t done, uint64_t total)
{
    ((vp_pump *)pump)->offset = done;
}

static bool open_next(vp_pump *pump)
{
    pump->opened++;
    vp_label name =
        pump->chunks ? vp_label_of("%s-%zu", pump->name.text, pump->opened) : pump->name;
    pump->member = vp_member_open(pump->archive, name.text, &pump->error);
    return pump->member;
}

/* Returns whether more may follow. A sample may lie across two members. */
static bool fill(vp_pump *pump, piece *p)
{
    p->size = 0;
    p->failed = false;
    while (p->size < pump->piece_size && (pump->member || pump->opened < VP_MAX(pump->chunks, 1))) {
        size_t count, wanted = pump->piece_size - p->size;
        p->failed = (!pump->member && !open_next(pump)) ||
                    !vp_member_read(pump->member, p->bytes + p->size, wanted, &count, &pump->error);
        if (p->failed)
            return false;
        p->size += count;
        if (count < wanted) {
            vp_member_close(pump->member);
            pump->member = NULL;
        }
    }
    p->offset = pump->offset;
    return p->size;
}

/* With the lock held, by whichever thread gets there first. */
static void fill_next(vp_pump *pump)
{
    pump->ended = !fill(pump, &pump->pieces[pump->filled % pump->piece_count]);
    pump->filled++;
}

static bool has_room(vp_pump *pump)
{
    return pump->filled - pump->released < pump->piece_count || pump->stopping;
}

static bool has_piece(vp_pump *pump)
{
    return pump->filled > pump->taken;
}

/* A piece takes less time than it does to put a thread to sleep and wake it. */
static bool soon(vp_pump *pump, bool (*ready)(vp_pump *))
{
    enum { PATIENCE = 200000 }; /* about the time of a few pieces */
    for (int tries = 0; tries < PATIENCE; tries++)
        if (ready(pump))
            return true;
    return false;
}

static void *keep_ahead(void *context)
{
    vp_pump *pump = context;
    while (!pump->ended && !pump->stopping) {
        pump->filling = soon(pump, has_room);
        if (!pump->filling) {
            pump->asleep = true;
            if (!has_room(pump))
                sem_wait(&pump->alarm);
            continue;
        }
        pthread_mutex_lock(&pump->lock);
        if (!pump->ended && !pump->stopping && has_room(pump))
            fill_next(pump);
        pthread_mutex_unlock(&pump->lock);
    }
    return NULL;
}

static void wake(vp_pump *pump)
{
    if (atomic_exchange(&pump->asleep, false))
        sem_post(&pump->alarm);
}

/* Where every processor is taken, a second thread only costs. */
static bool has_idle_processor(void)
{
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) < 2)
        return false;
    char load[64] = ""; /* "0.20 0.18 0.12 1/80 11206": one of 80 threads is running */
    int file = open("/proc/loadavg", O_RDONLY | O_CLOEXEC);
    const char *running =
        file >= 0 && read(file, load, sizeof load - 1) > 0 ? strchr(load, '/') : NULL;
    if (file >= 0)
        close(file);
    while (running && running > load && running[-1] != ' ')
        running--;
    return !running || strtol(running, NULL, 10) < sysconf(_SC_NPROCESSORS_ONLN);
}

static bool start_thread(vp_pump *pump)
{
    /* The tests need both ways, whatever else the machine is doing. */
    const char *threads = getenv("VPANEL_THREADS");
    if (threads ? strtol(threads, NULL, 10) < 2 : !has_idle_processor())
        return false;
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&pump->thread, NULL, keep_ahead, pump) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

vp_pump *vp_pump_start(vp_archive *archive, vp_input *input, const char *name, size_t chunks,
                       size_t unit)
{
    vp_pump *pump = vp_alloc(sizeof *pump);
    pump->archive = archive;
    pump->input = input;
    pump->name = vp_label_of("%s", name);
    pump->chunks = chunks;
    pump->piece_size = PIECE - PIECE % unit;
    pump->pieces = vp_reserve(PIECES * sizeof(piece));
    pump->progress = input->progress;
    pump->progress_context = input->progress_context;
    input->progress = note_offset;
    input->progress_context = pump;
    pthread_mutex_init(&pump->lock, NULL);
    sem_init(&pump->alarm, 0, 0);
    pump->piece_count = PIECES;
    pump->threaded = vp_archive_inflated_size(archive) > WORTH_A_THREAD && start_thread(pump);
    if (!pump->threaded)
        pump->piece_count = 1;
    return pump;
}

bool vp_pump_next(vp_pump *pump, const uint8_t **bytes, size_t *size, vp_error *error)
{
    pump->released = pump->taken;
    if (pump->filled - pump->taken <= PIECES / 2)
        wake(pump);
    /* On a busy machine the other thread may get no turn, and then this one does its work. */
    if (!has_piece(pump) && !(pump->filling && soon(pump, has_piece))) {
        pthread_mutex_lock(&pump->lock);
        if (!has_piece(pump))
            fill_next(pump);
        pthread_mutex_unlock(&pump->lock);
    }
    const piece *p = &pump->pieces[pump->taken++ % pump->piece_count];
    if (p->failed) {
        *error = pump->error;
        return false;
    }
    if (pump->progress)
        pump->progress(pump->progress_context, p->offset, pump->input->size);
    *bytes = p->bytes;
    *size = p->size;
    return true;
}

void vp_pump_stop(vp_pump *pump)
{
    pump->stopping = true;
    wake(pump);
    if (pump->threaded)
        pthread_join(pump->thread, NULL);
    pthread_mutex_destroy(&pump->lock);
    sem_destroy(&pump->alarm);
    pump->input->progress = pump->progress;
    pump->input->progress_context = pump->progress_context;
    vp_member_close(pump->member);
    free(pump->pieces);
    free(pump);
}
