/* The interface between Cutforce and a native force law. MIT OR Apache-2.0.
 *
 * A plugin is a shared library that exports one function, cutforce_plugin.
 *
 * Growth. CUTFORCE_INTERFACE changes only if old plugins could no longer work. Otherwise new
 * fields go at the end of a struct, and its size says whether they are there. Zero or NULL in a
 * new field means "as before", so start from zeroed structs, as designated initialisers do.
 *
 * Threads. Every function may be called from several threads at once, also with the same
 * `bound`. Keep no mutable state outside a call, and let no exception or longjmp leave one.
 *
 * Lifetimes. What cutforce_plugin returns, with all that it points to, stays valid and unchanged
 * while the library is loaded, which is until the process ends. What the host passes is valid
 * during that call alone. The host copies what it is given. Text is UTF-8.
 *
 * Units. mm, N, radians and m/min. A parameter's value is in the unit that it declares.
 */
#ifndef CUTFORCE_H
#define CUTFORCE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CUTFORCE_INTERFACE 1

/* cutforce_param.kind */
#define CUTFORCE_NUMBER 0
#define CUTFORCE_INTEGER 1
#define CUTFORCE_CHOICE 2 /* its value is the place of the word in `words`, from 0 */

/* cutforce_param.flags */
#define CUTFORCE_REQUIRED 1 /* it has no default */
#define CUTFORCE_OPTIONAL 2 /* it has no default, and is NaN if the user leaves it out */
#define CUTFORCE_MIN_OPEN 4 /* `min` itself is refused */
#define CUTFORCE_MAX_OPEN 8 /* `max` itself is refused */

/* What cutforce_law.abilities returns: any of these, joined by | */
#define CUTFORCE_CUTTING_READS_RAKE 1
#define CUTFORCE_FEED_READS_RAKE 2
#define CUTFORCE_READS_SPEED 4
#define CUTFORCE_READS_FIBRE_ANGLE 8
#define CUTFORCE_GIVES_TEMPERATURE 16 /* `details` may give the column temperature_c */

typedef struct cutforce_param {
    const char *name;
    const char *unit; /* such as "N/mm²"; NULL for none */
    const char *meaning;
    double min;
    double max;
    double default_value;
    uint32_t kind;
    uint32_t flags;
    const char *words;   /* of a choice, with spaces between them; or NULL */
    const char *aliases; /* other names, with spaces between them; or NULL */
} cutforce_param;

/* One zone of the edge with its law's values. The columns have `count` entries. */
typedef struct cutforce_zone {
    size_t size;
    const double *values; /* one for each parameter, in their order */
    size_t count;
    const double *width;       /* b */
    const double *rake;        /* normal rake, gamma */
    const double *inclination; /* lambda */
    const double *edge_angle;  /* kappa */
    const double *speed;       /* the element's own */
    const double *radius;      /* 0 in turning */
    /* From the cutting direction to a laminate's fibres, turning towards the tool's axis: 0 to pi.
     * NaN outside a laminate. A law that reads it gets one copy of the zone for each degree. */
    const double *fibre_angle;
} cutforce_zone;

/* Chips, and room for their forces. The columns have `count` entries. Write every one. */
typedef struct cutforce_batch {
    size_t size;
    size_t count;
    const uint32_t *element; /* each chip's place in the zone's columns; it may recur */
    const double *thickness; /* h, above 0 */
    double *cutting;         /* Fc on the element's whole width; NULL in `details` */
    double *feed;            /* Ff, normal to the cut surface; NULL in `details` */
    double *lateral;         /* Fl, along the edge; NULL in `details` */
} cutforce_batch;

/* How a plugin speaks. Call these on the thread of the call, with `context` first. */
typedef struct cutforce_host {
    size_t size;
    void *context;
    /* Says why the call fails. Return 1 after it. */
    void (*fail)(void *context, const char *message);
    /* In `bind`: warns, or if `fatal` refuses, in case one of these elements comes to cut. */
    void (*flag)(void *context, const char *message, int32_t fatal, const uint32_t *elements, size_t count);
    /* In `details`: gives a further column, with one value for each chip. */
    void (*detail)(void *context, const char *name, const double *values, size_t count);
    /* In `bind`: warns if these elements carry over a quarter of the thrust or the torque. In `review`:
     * warns, and takes no elements. `cure` may be NULL. An older host lacks this field; see `size`. */
    void (*doubt)(void *context, const char *message, const char *cure, const uint32_t *elements, size_t count);
} cutforce_host;

/* A column that `details` has given. */
typedef struct cutforce_detail {
    const char *name;
    const double *values;
} cutforce_detail;

/* Functions return 0 for success. */
typedef struct cutforce_law {
    uint32_t interface_version; /* CUTFORCE_INTERFACE */
    uint32_t size;              /* sizeof(cutforce_law) */
    const char *name;
    const char *summary;
    const char *source; /* what to cite */
    const cutforce_param *params;
    size_t param_count;
    size_t param_size; /* sizeof(cutforce_param) */
    /* The forces of a batch. `bound` is what `bind` left for this zone, or NULL. */
    int32_t (*forces)(const cutforce_zone *zone, const void *bound, const cutforce_batch *batch, const cutforce_host *host);
    /* May be NULL. Works out once what the geometry fixes, and leaves it in `*bound`. */
    int32_t (*bind)(const cutforce_zone *zone, void **bound, const cutforce_host *host);
    /* May be NULL. Called once after each successful `bind`, on any thread, when no call runs. */
    void (*release)(void *bound);
    /* May be NULL. Hands further predictions for a batch to `host->detail`. */
    int32_t (*details)(const cutforce_zone *zone, const void *bound, const cutforce_batch *batch, const cutforce_host *host);
    /* Where the law holds, as {least, greatest} of the chip thickness in mm, the rake in degrees, the
     * speed in m/min and the tool's diameter in mm. {0, 0} states nothing. */
    double validity[4][2];
    /* May be NULL, for all abilities: that is always right, but slow. `values` are as in a zone. */
    uint32_t (*abilities)(const double *values);
    /* May be NULL, for 512. About how many chips `forces` should get at once. */
    size_t (*batch)(const void *bound);
    /* May be NULL. Judges a whole steady cut, if the law gives a temperature. Each of the `columns`
     * details has `count` values, and `shares` has each chip's share of the tool's cutting force. */
    int32_t (*review)(const void *bound, const cutforce_detail *details, size_t columns, const double *shares, size_t count, const cutforce_host *host);
} cutforce_law;

#if defined(_WIN32)
#define CUTFORCE_EXPORT __declspec(dllexport)
#else
#define CUTFORCE_EXPORT __attribute__((visibility("default")))
#endif

/* The entry point. It gets the latest interface that the host knows. */
CUTFORCE_EXPORT const cutforce_law *cutforce_plugin(uint32_t host_interface);

#ifdef __cplusplus
}
#endif

#endif
