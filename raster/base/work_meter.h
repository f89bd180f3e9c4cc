/* Adds up small charges to a budget, and checks for a cancel whenever it pays them. */
#ifndef RASTER_BASE_WORK_METER_H
#define RASTER_BASE_WORK_METER_H

#include "raster/base/budget.h"
#include "raster/base/context.h"

#define WORK_METER_PAYMENT_NS 1e5

struct work_meter {
    const struct context *context;
    struct budget *budget;
    double unpaid_ns;
};

static inline bool work_meter_add(struct work_meter *meter, double work_ns, struct failure *failure)
{
    meter->unpaid_ns += work_ns;
    if (meter->unpaid_ns < WORK_METER_PAYMENT_NS)
        return true;
    work_ns = meter->unpaid_ns;
    meter->unpaid_ns = 0;
    return keep_going(meter->context, failure) && budget_charge(meter->budget, work_ns, failure);
}

#endif
