/* A force law for Cutforce. cutforce.h says what each field means. */
#include <math.h>

#include "cutforce.h"

enum { KC11, MC, KF11, MF, KC_RAKE, PARAM_COUNT };

static const cutforce_param params[PARAM_COUNT] = {
    [KC11] = {.name = "kc11", .unit = "N/mm²", .min = 1, .max = 1e5, .flags = CUTFORCE_REQUIRED, .meaning = "Specific cutting force at h = 1 mm"},
    [MC] = {.name = "mc", .min = 0, .max = 1, .default_value = 0.2, .meaning = "Its exponent"},
    [KF11] = {.name = "kf11", .unit = "N/mm²", .min = 0, .max = 1e5, .flags = CUTFORCE_REQUIRED, .meaning = "Specific feed force at h = 1 mm"},
    [MF] = {.name = "mf", .min = 0, .max = 1, .default_value = 0.4, .meaning = "Its exponent"},
    [KC_RAKE] = {.name = "kc_rake", .unit = "%/°", .min = 0, .max = 1, .default_value = 1, .meaning = "Fall of Fc per degree of rake"},
};

static int32_t forces(const cutforce_zone *zone, const void *bound, const cutforce_batch *batch, const cutforce_host *host) {
    const double *p = zone->values;
    const double degrees = 180 / 3.14159265358979323846;
    (void)bound;
    (void)host;
    for (size_t i = 0; i < batch->count; i++) {
        const uint32_t element = batch->element[i];
        const double b = zone->width[element], h = batch->thickness[i];
        const double correction = 1 - p[KC_RAKE] / 100 * zone->rake[element] * degrees;
        batch->cutting[i] = p[KC11] * correction * b * pow(h, 1 - p[MC]);
        batch->feed[i] = p[KF11] * b * pow(h, 1 - p[MF]);
        batch->lateral[i] = 0;
    }
    return 0;
}

static const cutforce_law law = {
    .interface_version = CUTFORCE_INTERFACE,
    .size = sizeof(cutforce_law),
    .name = "my_law",
    .summary = "Kienzle's power law, corrected for rake",
    .source = "Say here what users of this law should cite",
    .params = params,
    .param_count = PARAM_COUNT,
    .param_size = sizeof(cutforce_param),
    .forces = forces,
};

const cutforce_law *cutforce_plugin(uint32_t host_interface) {
    (void)host_interface;
    return &law;
}
