#include "scheme/whole.h"

int sg_whole_entry(sg_frame core, sg_frame processor, sg_whole_part part, int entry) {
    const int stages = sg_whole_stages(core.stages, processor.stages);
    const int steps = sg_frame_steps(part == SG_IN_CORE ? core : processor);
    const bool is_gradient = entry >= steps;
    int step = is_gradient ? 2 * (entry - steps) + SG_KICK_ROW : entry;
    if (part == SG_IN_CORE) {
        step += sg_frame_steps(processor);
    } else if (part == SG_IN_INVERSE) {
        step = 2 * (stages - 1) - step;
    }
    return is_gradient ? 2 * stages + step / 2 : step;
}

/* For more than two operators, the inverse would be too long if its zeros kept their places. */
static void init_joined(sg_table *whole, const sg_table *core, const sg_table *processor) {
    sg_table inverse;
    sg_table_init_inverse(&inverse, processor);
    sg_table_init(whole, core->operators, processor->stages + core->stages + inverse.stages);
    const sg_table *const parts[] = {processor, core, &inverse};
    sg_number *entry = whole->coefficients;
    for (sg_whole_part part = SG_IN_PROCESSOR; part <= SG_IN_INVERSE; part++) {
        for (int i = 0; i < sg_table_size(parts[part]); i++) {
            sg_number_set(entry++, &parts[part]->coefficients[i]);
        }
    }
    sg_table_clear(&inverse);
}

void sg_table_init_whole(sg_table *whole, const sg_table *core, const sg_table *processor) {
    if (core->operators > 2) {
        init_joined(whole, core, processor);
        return;
    }
    sg_table_init_under(whole, 2, sg_whole_stages(core->stages, processor->stages),
                        &processor->structure);
    for (sg_whole_part part = SG_IN_PROCESSOR; part <= SG_IN_INVERSE; part++) {
        const sg_table *table = part == SG_IN_CORE ? core : processor;
        for (int i = 0; i < sg_table_entries(table); i++) {
            sg_number *entry = &whole->coefficients[sg_whole_entry(
                sg_table_frame(core), sg_table_frame(processor), part, i)];
            sg_number_set(entry, &table->coefficients[i]);
            if (part == SG_IN_INVERSE) {
                fmpq_neg(entry->re, entry->re);
                fmpq_neg(entry->im, entry->im);
            }
        }
    }
}

void sg_scheme_init_product(sg_table *product, const sg_scheme *scheme) {
    if (sg_scheme_has_processor(scheme)) {
        sg_table_init_whole(product, &scheme->table, &scheme->processor);
    } else {
        sg_table_init_copy(product, &scheme->table);
    }
}
