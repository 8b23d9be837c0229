/* Linked into every program of the ThreadSanitizer build.
 *
 * GLib locks with futexes and atomics of its own, in code that is not instrumented, so the
 * sanitizer would take properly locked data for a race. These functions stand in front of GLib's
 * and report the ordering that each one gives, and no more. */
#include <dlfcn.h>
#include <gio/gio.h>
#include <pthread.h>
#include <sanitizer/tsan_interface.h>

void AnnotateIgnoreWritesBegin(const char *file, int line);
void AnnotateIgnoreWritesEnd(const char *file, int line);

/* GLib's own function of this name, looked up once. Relaxed, so that it orders nothing. */
#define REAL(name)                                                                                 \
    ({                                                                                             \
        static void *cached;                                                                       \
        if (!__atomic_load_n(&cached, __ATOMIC_RELAXED))                                           \
            __atomic_store_n(&cached, dlsym(RTLD_NEXT, #name), __ATOMIC_RELAXED);                  \
        (__typeof__(&(name)))__atomic_load_n(&cached, __ATOMIC_RELAXED);                           \
    })

void g_mutex_lock(GMutex *mutex)
{
    REAL(g_mutex_lock)(mutex);
    __tsan_acquire(mutex);
}

gboolean g_mutex_trylock(GMutex *mutex)
{
    gboolean locked = REAL(g_mutex_trylock)(mutex);
    if (locked)
        __tsan_acquire(mutex);
    return locked;
}

void g_mutex_unlock(GMutex *mutex)
{
    __tsan_release(mutex);
    REAL(g_mutex_unlock)(mutex);
}

void g_cond_wait(GCond *cond, GMutex *mutex)
{
    __tsan_release(mutex);
    REAL(g_cond_wait)(cond, mutex);
    __tsan_acquire(mutex);
}

gboolean g_cond_wait_until(GCond *cond, GMutex *mutex, gint64 end_time)
{
    __tsan_release(mutex);
    gboolean signalled = REAL(g_cond_wait_until)(cond, mutex, end_time);
    __tsan_acquire(mutex);
    return signalled;
}

/* A queue has a lock inside, which is held around each push and pop. */
void g_async_queue_push(GAsyncQueue *queue, gpointer data)
{
    g_async_queue_lock(queue);
    __tsan_acquire(queue);
    g_async_queue_push_unlocked(queue, data);
    __tsan_release(queue);
    g_async_queue_unlock(queue);
}

/* A pop frees the queue's own list node before it returns, too early for the acquire. Nothing but
 * that bookkeeping runs between these two. */
static void begin_pop(void)
{
    AnnotateIgnoreWritesBegin(__FILE__, __LINE__);
}

static gpointer end_pop(GAsyncQueue *queue, gpointer data)
{
    AnnotateIgnoreWritesEnd(__FILE__, __LINE__);
    __tsan_acquire(queue);
    return data;
}

gpointer g_async_queue_pop(GAsyncQueue *queue)
{
    begin_pop();
    return end_pop(queue, REAL(g_async_queue_pop)(queue));
}

gpointer g_async_queue_try_pop(GAsyncQueue *queue)
{
    begin_pop();
    return end_pop(queue, REAL(g_async_queue_try_pop)(queue));
}

gpointer g_async_queue_timeout_pop(GAsyncQueue *queue, guint64 timeout)
{
    begin_pop();
    return end_pop(queue, REAL(g_async_queue_timeout_pop)(queue, timeout));
}

/* An idle callback comes after the call that added it. The main loop fetches it through
 * get_idle(), which leaves its data as given, so that it can still be removed by that. */
typedef struct {
    int references;
    GSourceFunc function;
    gpointer data;
    GDestroyNotify notify;
} Idle;

static void ref_idle(gpointer data)
{
    __tsan_acquire(data);
    g_atomic_int_inc(&((Idle *)data)->references);
}

static void unref_idle(gpointer data)
{
    __tsan_acquire(data);
    Idle *idle = data;
    if (!g_atomic_int_dec_and_test(&idle->references))
        return;
    if (idle->notify)
        idle->notify(idle->data);
    g_free(idle);
}

static void get_idle(gpointer data, GSource *source, GSourceFunc *function, gpointer *argument)
{
    __tsan_acquire(data);
    *function = ((Idle *)data)->function;
    *argument = ((Idle *)data)->data;
}

guint g_idle_add_full(int priority, GSourceFunc function, gpointer data, GDestroyNotify notify)
{
    static GSourceCallbackFuncs callbacks = { ref_idle, unref_idle, get_idle };
    Idle *idle = g_memdup2(&(Idle){ 1, function, data, notify }, sizeof *idle);
    __tsan_release(idle);
    AnnotateIgnoreWritesBegin(__FILE__, __LINE__); /* the main loop's own bookkeeping */
    GSource *source = g_idle_source_new();
    g_source_set_priority(source, priority);
    g_source_set_callback_indirect(source, idle, &callbacks);
    guint id = g_source_attach(source, NULL);
    g_source_unref(source);
    AnnotateIgnoreWritesEnd(__FILE__, __LINE__);
    return id;
}

guint g_idle_add(GSourceFunc function, gpointer data)
{
    return g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, function, data, NULL);
}

/* The fast paths of g_once() and g_once_init_enter() are inline atomic loads, which the sanitizer
 * sees. They pair with the releases below. */
typedef struct {
    GOnce *once;
    GThreadFunc func;
    gpointer arg;
} OnceCall;

static gpointer call_once(gpointer data)
{
    OnceCall *call = data;
    gpointer result = call->func(call->arg);
    __tsan_release((void *)&call->once->status);
    return result;
}

gpointer g_once_impl(GOnce *once, GThreadFunc func, gpointer arg)
{
    gpointer result = REAL(g_once_impl)(once, call_once, &(OnceCall){ once, func, arg });
    __tsan_acquire((void *)&once->status);
    return result;
}

gboolean(g_once_init_enter)(volatile void *location)
{
    gboolean first = REAL(g_once_init_enter)(location);
    __tsan_acquire((void *)location);
    return first;
}

void(g_once_init_leave)(volatile void *location, gsize result)
{
    __tsan_release((void *)location);
    REAL(g_once_init_leave)(location, result);
}

/* GLib looks the name up once, under a lock of its own. */
static const char *user_name;

static void look_up_user_name(void)
{
    user_name = REAL(g_get_user_name)();
}

const char *g_get_user_name(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, look_up_user_name);
    return user_name;
}

/* The first GError sets up a lock and publishes it atomically. Here no other thread runs yet. */
__attribute__((constructor)) static void make_first_error(void)
{
    g_error_free(g_error_new_literal(G_FILE_ERROR, G_FILE_ERROR_FAILED, "first"));
}

/* Whoever drops the last reference comes after all who dropped one before. */
static _Thread_local GDestroyNotify clear_box;

static void clear_last(gpointer box)
{
    __tsan_acquire(box);
    if (clear_box)
        clear_box(box);
}

void g_atomic_rc_box_release_full(gpointer mem_block, GDestroyNotify clear_func)
{
    __tsan_release(mem_block);
    clear_box = clear_func;
    REAL(g_atomic_rc_box_release_full)(mem_block, clear_last);
}

void g_atomic_rc_box_release(gpointer mem_block)
{
    g_atomic_rc_box_release_full(mem_block, NULL);
}
