/* randlab's draws for C and C++ extensions. Add `randlab.get_include()` to the include path, and
 * link nothing. The guide is docs/compiled.md.
 *
 * A handle borrows its Python object, which must outlive it. Only `randlab_import` and the three
 * `randlab_get_` functions need the GIL. A bad parameter gives NaN or -1. The handle keeps its
 * first failure, after which no value can be trusted, until `randlab_check` raises it.
 */
#ifndef RANDLAB_H
#define RANDLAB_H

#include <Python.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The interface only grows: laws and the table's functions are added at the end, and the other
 * structs stay as they are. So this never changes, and a module runs on every later release. */
#define RANDLAB_API_VERSION 1

#if defined(__GNUC__) || defined(__clang__)
#define RANDLAB_LIKELY(condition) __builtin_expect(!!(condition), 1)
#else
#define RANDLAB_LIKELY(condition) (condition)
#endif

/* The types of an array's cells. */
enum {
    RANDLAB_FLOAT64, RANDLAB_FLOAT32, RANDLAB_INT64, RANDLAB_INT32, RANDLAB_INT16, RANDLAB_INT8,
    RANDLAB_UINT64, RANDLAB_UINT32, RANDLAB_UINT16, RANDLAB_UINT8, RANDLAB_BOOL, RANDLAB_TYPES
};

/* The third parameter of the law RANDLAB_INTEGERS, after its two bounds. */
enum { RANDLAB_ENDPOINT = 1, RANDLAB_UNSIGNED_LOW = 2, RANDLAB_UNSIGNED_HIGH = 4 };

/* ---- The structs. Declare them and pass their addresses, but leave their fields alone. ---- */

typedef struct randlab_table randlab_table;

typedef struct {
    const randlab_table *table;
    PyObject *error;
    int failed;
} randlab_link;

typedef struct { /* the unread part of an engine's block */
    uint64_t *next, *words_end, *uniforms_end;
    ptrdiff_t uniform_offset, uniform_cost;
    int has_spare; /* the low half of a word whose high half was taken */
    uint32_t spare;
} randlab_cursor;

typedef struct {
    int law, type, has_method;
    uint64_t parameters[4];
    char method[32];
} randlab_call;

typedef struct {
    randlab_link link;
    randlab_cursor *cursor;
    void *bitgen, *stream, *driver;
    int locking;
    randlab_call refused;
} randlab_sampler;

typedef struct { /* the values that a Draws has made and not yet given */
    uint64_t position, limit;
    char *cells;
    uint64_t mask;
} randlab_block;

typedef struct {
    randlab_link link;
    randlab_block *block;
    int type;
    ptrdiff_t cells_per_value;
} randlab_draws;

typedef struct {
    const randlab_table *table;
    uint64_t key;
} randlab_streams;

typedef struct { /* One stream with all its memory. It points into itself, so it must not move. */
    randlab_sampler sampler;
    uint64_t memory[224];
} randlab_stream;

typedef struct { /* of a ziggurat */
    uint64_t count;
    const double *widths;
} randlab_layers;

enum { RANDLAB_LAST_SLOT = 1023 };

struct randlab_table {
    int version;
    const char *law_names; /* of release 0.2.0, whose modules compare them with their own */
    randlab_layers normal, exponential;
    int (*get_sampler)(PyObject *, randlab_sampler *);
    int (*get_draws)(PyObject *, randlab_draws *);
    int (*get_streams)(PyObject *, randlab_streams *);
    randlab_sampler *(*start_stream)(uint64_t key, uint64_t index, randlab_stream *);
    uint64_t (*draw)(randlab_sampler *, int law, uint64_t, uint64_t, uint64_t, uint64_t);
    int (*fill)(randlab_sampler *, int law, const char *method, const uint64_t *parameters,
                int type, void *out, ptrdiff_t n);
    int (*shuffle)(randlab_sampler *, void *data, int ndim, const ptrdiff_t *shape,
                   const ptrdiff_t *strides, ptrdiff_t itemsize, int axis);
    int (*take)(randlab_draws *, int type, void *out, ptrdiff_t n);
    int (*check)(randlab_link *);
    void (*end_stream)(randlab_stream *, size_t, void *); /* for Numba, whose streams reach Python */
};

/* The bits of a real parameter, and back. */
static inline uint64_t randlab_bits(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline double randlab_real(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* ---- Failures ---- */

static inline int randlab_failed(const randlab_sampler *rng) { return rng->link.failed != 0; }

/* 0, or -1 with the first failure since the last check as the exception of this Python thread. */
static inline int randlab_check(randlab_sampler *rng) {
    return RANDLAB_LIKELY(!rng->link.failed) ? 0 : rng->link.table->check(&rng->link);
}

static inline int randlab_check_draws(randlab_draws *draws) {
    return RANDLAB_LIKELY(!draws->link.failed) ? 0 : draws->link.table->check(&draws->link);
}

/* Defines the version of a function that Cython calls, which raises its failure at once. */
#define RANDLAB_RAISING(type, name, parameters, failure, check, call)                              \
    static inline type name parameters {                                                           \
        type result = call;                                                                        \
        return check ? failure : result;                                                           \
    }

/* ---- One value, and a fill, of each law: randlab_gamma, randlab_fill_gamma and so on. ---- */

#include "randlab_laws.h"

/* ---- Handles. These need the GIL, and return 0, or -1 with an exception. ---- */

/* Whether the library has at least so much of something. Release 0.2.0 does not tell. */
static inline int randlab_offers(PyObject *module, const char *name, long needed) {
    PyObject *number = PyObject_GetAttrString(module, name);
    long offered = number ? PyLong_AsLong(number) : -1;
    Py_XDECREF(number);
    PyErr_Clear();
    return offered >= needed;
}

static inline const randlab_table *randlab_find_table(void) {
    static const randlab_table *found;
    PyObject *module, *capsule;
    if (found) return found;
    if (!(module = PyImport_ImportModule("randlab._native.api.table"))) return NULL;
    if (!randlab_offers(module, "LAW_COUNT", RANDLAB_LAWS)
        || !randlab_offers(module, "TABLE_SIZE", (long)sizeof(randlab_table))) {
        PyErr_SetString(PyExc_ImportError,
                        "this module was compiled for a newer randlab than the one installed: "
                        "upgrade randlab, or compile the module again");
    } else if ((capsule = PyObject_GetAttrString(module, "CAPSULE"))) {
        found = (const randlab_table *)PyCapsule_GetPointer(capsule, "randlab_table");
        Py_DECREF(capsule);
    }
    Py_DECREF(module);
    return found;
}

/* Call it when your module is imported, so that too old a randlab shows at once. */
static inline int randlab_import(void) { return randlab_find_table() ? 0 : -1; }

static inline int randlab_get_sampler(PyObject *sampler, randlab_sampler *rng) {
    const randlab_table *table = randlab_find_table();
    return table ? table->get_sampler(sampler, rng) : -1;
}

static inline int randlab_get_draws(PyObject *object, randlab_draws *draws) {
    const randlab_table *table = randlab_find_table();
    return table ? table->get_draws(object, draws) : -1;
}

/* This handle borrows nothing, and any number of threads may share it. */
static inline int randlab_get_streams(PyObject *object, randlab_streams *streams) {
    const randlab_table *table = randlab_find_table();
    return table ? table->get_streams(object, streams) : -1;
}

/* streams[index], valid while `memory` is. */
static inline randlab_sampler *randlab_start_stream(const randlab_streams *streams, uint64_t index,
                                                    randlab_stream *memory) {
    return streams->table->start_stream(streams->key, index, memory);
}

/* ---- Draws that read the engine's block in line ---- */

static inline uint64_t *randlab_next_place(const randlab_cursor *cursor) {
    return *(uint64_t *const volatile *)&cursor->next; /* one load, in case threads share it */
}

static inline double randlab_random(randlab_sampler *rng) {
    randlab_cursor *cursor = rng->cursor;
    uint64_t *place = randlab_next_place(cursor);
    if (RANDLAB_LIKELY(place < cursor->uniforms_end)) {
        cursor->next = place + cursor->uniform_cost;
        return randlab_real(place[cursor->uniform_offset]);
    }
    return randlab_real(rng->link.table->draw(rng, RANDLAB_RANDOM, 0, 0, 0, 0));
}

static inline int randlab_fill_random(randlab_sampler *rng, double *out, ptrdiff_t count) {
    return rng->link.table->fill(rng, RANDLAB_RANDOM, NULL, NULL, RANDLAB_FLOAT64, out, count);
}

/* Whether the next word lies in a layer. Only then is it taken. */
static inline int randlab_in_layer(randlab_cursor *cursor, const randlab_layers *layers,
                                   int64_t centre, double *x) {
    uint64_t *place = randlab_next_place(cursor), word;
    if (!RANDLAB_LIKELY(place < cursor->words_end)) return 0;
    word = *place;
    if (!RANDLAB_LIKELY((word & RANDLAB_LAST_SLOT) < layers->count)) return 0;
    cursor->next = place + 1;
    /* The first product is exact, so no compiler option can change the result. */
    *x = (double)((int64_t)(word >> 12 | 1) - centre) * (1.0 / 4503599627370496.0) /* 2**-52 */
         * layers->widths[word & RANDLAB_LAST_SLOT];
    return 1;
}

static inline double randlab_standard_normal(randlab_sampler *rng) {
    double x;
    if (randlab_in_layer(rng->cursor, &rng->link.table->normal, (int64_t)1 << 51, &x)) return x;
    return randlab_normal(rng, 0.0, 1.0);
}

static inline double randlab_standard_exponential(randlab_sampler *rng) {
    double x;
    if (randlab_in_layer(rng->cursor, &rng->link.table->exponential, 0, &x)) return x;
    return randlab_exponential(rng, 1.0);
}

/* ---- Integers from low to high - 1, and shuffles ---- */

static inline int64_t randlab_integers(randlab_sampler *rng, int64_t low, int64_t high) {
    return (int64_t)rng->link.table->draw(rng, RANDLAB_INTEGERS, (uint64_t)low, (uint64_t)high,
                                          0, 0);
}

static inline int randlab_fill_integers(randlab_sampler *rng, int64_t low, int64_t high,
                                        int64_t *out, ptrdiff_t n) {
    const uint64_t parameters[] = {(uint64_t)low, (uint64_t)high, 0};
    return rng->link.table->fill(rng, RANDLAB_INTEGERS, NULL, parameters, RANDLAB_INT64, out, n);
}

/* n items of `itemsize` bytes each, in place. */
static inline int randlab_shuffle(randlab_sampler *rng, void *items, ptrdiff_t n,
                                  ptrdiff_t itemsize) {
    return rng->link.table->shuffle(rng, items, 1, &n, &itemsize, itemsize, 0);
}

/* Any law, algorithm and type. `method` is NULL for the default. The parameters are in the order
 * of the law's own function: `randlab_bits` of a real one, and the value of an integer one. */
static inline int randlab_fill(randlab_sampler *rng, int law, const char *method,
                               const uint64_t *parameters, int type, void *out, ptrdiff_t n) {
    return rng->link.table->fill(rng, law, method, parameters, type, out, n);
}

/* ---- The values of a Draws ---- */

/* The next n values. `type` must be the Draws' own; a row takes `cells_per_value` cells. */
static inline int randlab_take(randlab_draws *draws, int type, void *out, ptrdiff_t n) {
    return draws->link.table->take(draws, type, out, n);
}

static inline int randlab_take_word(randlab_draws *draws, int type, uint64_t *word) {
    if (draws->cells_per_value != 1) type = RANDLAB_TYPES; /* which no Draws has */
#if defined(__GNUC__) || defined(__clang__)
    randlab_block *block = draws->block;
    uint64_t position = __atomic_load_n(&block->position, __ATOMIC_ACQUIRE);
    if (RANDLAB_LIKELY(type == draws->type
                       && position < __atomic_load_n(&block->limit, __ATOMIC_ACQUIRE))) {
        memcpy(word, block->cells + 8 * (position & block->mask), 8);
        if (__sync_bool_compare_and_swap(&block->position, position, position + 1)) return 0;
    }
#endif
    return randlab_take(draws, type, word, 1);
}

/* The next value of a Draws of float64. */
static inline double randlab_next(randlab_draws *draws) {
    uint64_t word;
    return randlab_take_word(draws, RANDLAB_FLOAT64, &word) ? Py_NAN : randlab_real(word);
}

/* The next value of a Draws of int64. */
static inline int64_t randlab_next_int64(randlab_draws *draws) {
    uint64_t word;
    return randlab_take_word(draws, RANDLAB_INT64, &word) ? -1 : (int64_t)word;
}

/* ---- For Cython ---- */

RANDLAB_RAISING(double, randlab_raising_random, (randlab_sampler *r),
                -1e308, randlab_check(r), randlab_random(r))
RANDLAB_RAISING(int, randlab_raising_fill_random, (randlab_sampler *r, double *out, ptrdiff_t n),
                -1, randlab_check(r), randlab_fill_random(r, out, n))
RANDLAB_RAISING(double, randlab_raising_standard_normal, (randlab_sampler *r),
                -1e308, randlab_check(r), randlab_standard_normal(r))
RANDLAB_RAISING(double, randlab_raising_standard_exponential, (randlab_sampler *r),
                -1e308, randlab_check(r), randlab_standard_exponential(r))
RANDLAB_RAISING(int64_t, randlab_raising_integers, (randlab_sampler *r, int64_t low, int64_t high),
                -INT64_MAX, randlab_check(r), randlab_integers(r, low, high))
RANDLAB_RAISING(int, randlab_raising_fill_integers,
                (randlab_sampler *r, int64_t low, int64_t high, int64_t *out, ptrdiff_t n),
                -1, randlab_check(r), randlab_fill_integers(r, low, high, out, n))
RANDLAB_RAISING(int, randlab_raising_shuffle,
                (randlab_sampler *r, void *items, ptrdiff_t n, ptrdiff_t itemsize),
                -1, randlab_check(r), randlab_shuffle(r, items, n, itemsize))
RANDLAB_RAISING(int, randlab_raising_fill,
                (randlab_sampler *r, int law, const char *method, const uint64_t *parameters,
                 int type, void *out, ptrdiff_t n),
                -1, randlab_check(r), randlab_fill(r, law, method, parameters, type, out, n))
RANDLAB_RAISING(int, randlab_raising_take, (randlab_draws *d, int type, void *out, ptrdiff_t n),
                -1, randlab_check_draws(d), randlab_take(d, type, out, n))
RANDLAB_RAISING(double, randlab_raising_next, (randlab_draws *d),
                -1e308, randlab_check_draws(d), randlab_next(d))
RANDLAB_RAISING(int64_t, randlab_raising_next_int64, (randlab_draws *d),
                -INT64_MAX, randlab_check_draws(d), randlab_next_int64(d))

#endif
