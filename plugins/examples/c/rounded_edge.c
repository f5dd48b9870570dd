/* The size effect of a rounded cutting edge.
 *
 * One pressure and one friction stress act wherever the material touches the tool: on the edge's
 * arc, and on the rake face above it, up to the height h. Above a stagnation point the material
 * slides up into the chip, and below it, back under the edge. A thin chip meets only the arc, so
 * its specific force is high and its feed force outgrows its cutting force. */
#include <math.h>

#include "cutforce.h"

enum { PRESSURE, FRICTION, EDGE_RADIUS, STAGNATION_ANGLE, PARAM_COUNT };

static const cutforce_param params[PARAM_COUNT] = {
    [PRESSURE] = {.name = "pressure", .unit = "N/mm²", .min = 1, .max = 1e5, .flags = CUTFORCE_REQUIRED, .meaning = "Normal stress on the tool"},
    [FRICTION] = {.name = "friction", .min = 0, .max = 1, .flags = CUTFORCE_REQUIRED, .meaning = "Friction stress over normal stress"},
    [EDGE_RADIUS] = {.name = "edge_radius", .unit = "mm", .min = 0, .max = 1, .flags = CUTFORCE_REQUIRED, .meaning = "Radius of the edge's rounding"},
    [STAGNATION_ANGLE] = {.name = "stagnation_angle", .unit = "°", .min = 0, .max = 90, .flags = CUTFORCE_REQUIRED, .meaning = "Where the flow divides, from the edge's lowest point"},
};

/* How far the tool's surface lies ahead of its lowest point, at a height z. */
static double ahead(double z, double radius, double rake) {
    const double arc_top = radius * (1 + sin(rake));
    return z < arc_top ? sqrt(z * (2 * radius - z)) : radius * cos(rake) - (z - arc_top) * tan(rake);
}

static int32_t forces(const cutforce_zone *zone, const void *bound, const cutforce_batch *batch, const cutforce_host *host) {
    const double pressure = zone->values[PRESSURE], shear = zone->values[FRICTION] * pressure;
    const double radius = zone->values[EDGE_RADIUS];
    const double stagnation = radius * (1 - cos(zone->values[STAGNATION_ANGLE] * 3.14159265358979323846 / 180));
    (void)bound;
    (void)host;
    for (size_t i = 0; i < batch->count; i++) {
        const double b = zone->width[batch->element[i]], rake = zone->rake[batch->element[i]];
        const double h = batch->thickness[i], x = ahead(h, radius, rake);
        const double z_divide = fmin(h, stagnation), x_divide = ahead(z_divide, radius, rake);
        /* On a blunt wedge the friction of the rising chip would outweigh the pressure. */
        batch->cutting[i] = b * fmax(pressure * h + shear * (2 * x_divide - x), 0);
        batch->feed[i] = b * (pressure * x + shear * (h - 2 * z_divide));
        batch->lateral[i] = 0;
    }
    return 0;
}

static const cutforce_law law = {
    .interface_version = CUTFORCE_INTERFACE,
    .size = sizeof(cutforce_law),
    .name = "rounded_edge",
    .summary = "Uniform stresses on a rounded edge, which make thin chips costly",
    .source = "Derived in rounded_edge.c",
    .params = params,
    .param_count = PARAM_COUNT,
    .param_size = sizeof(cutforce_param),
    .forces = forces,
};

const cutforce_law *cutforce_plugin(uint32_t host_interface) {
    (void)host_interface;
    return &law;
}
