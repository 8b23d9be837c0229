/* Proves that the sanitizer of this build reports a planted fault, and accepts correct code. */
#include "tests/support/paths.h"

#define THREADS 4

static GMutex locks[THREADS];
static GCond changed;
static GAsyncQueue *queue;
static int shared;

static void run_threads(GThreadFunc work)
{
    GThread *threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        threads[i] = g_thread_new("worker", work, GINT_TO_POINTER(i));
    for (int i = 0; i < THREADS; i++)
        g_thread_join(threads[i]);
}

static gpointer take_turn(gpointer index)
{
    g_mutex_lock(&locks[0]);
    while (shared != GPOINTER_TO_INT(index))
        g_cond_wait(&changed, &locks[0]);
    shared++;
    g_cond_broadcast(&changed);
    g_mutex_unlock(&locks[0]);
    return NULL;
}

static void test_mutex_and_condition(void)
{
    shared = 0;
    run_threads(take_turn);
    g_assert_cmpint(shared, ==, THREADS);
}

static gpointer pass_on(gpointer index)
{
    int *token = g_async_queue_pop(queue);
    ++*token;
    g_async_queue_push(queue, token);
    return NULL;
}

static void test_queue(void)
{
    shared = 0;
    queue = g_async_queue_new();
    g_async_queue_push(queue, &shared);
    run_threads(pass_on);
    g_async_queue_unref(queue);
    g_assert_cmpint(shared, ==, THREADS);
}

static gboolean add_gift(gpointer gift)
{
    shared += *(int *)gift;
    return G_SOURCE_REMOVE;
}

static gpointer post_gift(gpointer gift)
{
    *(int *)gift = 1;
    g_idle_add_full(G_PRIORITY_DEFAULT, add_gift, gift, g_free);
    return NULL;
}

/* The thread is joined last, so that only the main loop orders the two. */
static void receive_gift(GThreadFunc giver)
{
    shared = 0;
    g_main_context_iteration(NULL, FALSE);
    GThread *thread = g_thread_new("giver", giver, g_new0(int, 1));
    while (!shared)
        g_main_context_iteration(NULL, TRUE);
    g_thread_join(thread);
}

static void test_idle(void)
{
    receive_gift(post_gift);
    g_assert_cmpint(shared, ==, 1);
}

static gpointer count_call(gpointer counter)
{
    ++*(int *)counter;
    return counter;
}

static gpointer initialise_by_call(gpointer index)
{
    static GOnce once = G_ONCE_INIT;
    static int calls;
    g_assert_cmpint(*(int *)g_once(&once, count_call, &calls), ==, 1);
    return NULL;
}

static gpointer initialise_in_place(gpointer index)
{
    static gsize done;
    static int calls;
    if (g_once_init_enter(&done)) {
        calls++;
        g_once_init_leave(&done, 1);
    }
    g_assert_cmpint(calls, ==, 1);
    return NULL;
}

static void test_once(void)
{
    run_threads(initialise_by_call);
    run_threads(initialise_in_place);
}

/* Runs the calling test again in a child. TRUE in the child, which then commits the fault. */
G_GNUC_UNUSED static gboolean expect_report(const char *pattern)
{
    if (g_test_subprocess())
        return TRUE;
    g_test_trap_subprocess(NULL, 0, 0);
    g_test_trap_assert_failed();
    g_test_trap_assert_stderr(pattern);
    return FALSE;
}

#ifdef __SANITIZE_THREAD__
static gpointer take_wrong_lock(gpointer index)
{
    g_mutex_lock(&locks[GPOINTER_TO_INT(index)]);
    shared++;
    g_mutex_unlock(&locks[GPOINTER_TO_INT(index)]);
    g_usleep(100 * G_TIME_SPAN_MILLISECOND);
    return NULL;
}

static void test_race(void)
{
    if (expect_report("*data race*take_wrong_lock*"))
        run_threads(take_wrong_lock);
}

static gpointer touch_posted_gift(gpointer gift)
{
    *(int *)gift = 1;
    g_idle_add(add_gift, gift);
    g_usleep(100 * G_TIME_SPAN_MILLISECOND);
    *(int *)gift = 2;
    return NULL;
}

static void test_idle_race(void)
{
    if (expect_report("*data race*touch_posted_gift*"))
        receive_gift(touch_posted_gift);
}
#endif

#ifdef __SANITIZE_ADDRESS__
static gpointer lose_table(gpointer index)
{
    g_hash_table_new(NULL, NULL);
    return NULL;
}

static void test_leak(void)
{
    if (expect_report("*detected memory leaks*"))
        run_threads(lose_table);
}

static void test_overflow(void)
{
    volatile int most = G_MAXINT;
    if (expect_report("*signed integer overflow*"))
        shared = most + 1;
}
#endif

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/accepted/mutex-and-condition", test_mutex_and_condition);
    g_test_add_func("/accepted/queue", test_queue);
    g_test_add_func("/accepted/idle", test_idle);
    g_test_add_func("/accepted/once", test_once);
#ifdef __SANITIZE_THREAD__
    g_test_add_func("/reported/race", test_race);
    g_test_add_func("/reported/idle-race", test_idle_race);
#endif
#ifdef __SANITIZE_ADDRESS__
    g_test_add_func("/reported/leak", test_leak);
    g_test_add_func("/reported/overflow", test_overflow);
#endif
    return g_test_run();
}
