#include "gen/kernel/print_mirror.h"

#include "base/memory.h"

static void print_slots(sg_text *text, const int *slots, int count) {
    for (int i = 0; i < count; i++) {
        sg_text_add(text, i > 0 ? ", " : "");
        sg_text_printf(text, slots[i] == SG_NO_SLOT ? "NULL" : "series[%d]", slots[i]);
    }
}

static sg_name name_of(const sg_mirror_call *call, const sg_sum_style *style) {
    return sg_entry_name((sg_frame){style->operators, SG_MAX_STAGES, false}, call->coefficient);
}

static void print_call(sg_text *text, const char *name, const sg_mirror_call *call,
                       const sg_sum_style *style) {
    sg_text_printf(text, "    %s(", name);
    if (call->kind == SG_WHOLE_COLUMN) {
        sg_text_printf(text, "jacobian + %d, ", call->unknown);
        print_slots(text, call->slots, 4);
        sg_text_add(text, ");\n");
        return;
    }
    print_slots(text, call->slots, 2);
    sg_text_printf(text, call->unknown < 0 ? ", NULL" : ", power[%d]", call->unknown);
    sg_text_printf(text, "); /* %s */\n", name_of(call, style).text);
}

void sg_print_mirror(sg_text *functions, sg_text *calls, const sg_mirror *mirror,
                     const sg_sum_style *style) {
    for (int i = 0; i < mirror->call_count; i++) {
        const sg_mirror_call *call = &mirror->calls[i];
        const sg_mirror_call *first = mirror->calls;
        while (first->kind != call->kind || !sg_sums_equal(&first->sums, &call->sums)) {
            first++;
        }
        /* Named after the exponential that needs it first. */
        char *name = sg_format("%s_%s_%s", style->name,
                               call->kind == SG_WHOLE_COLUMN ? "column_at" : "sweep_as",
                               name_of(first, style).text);
        if (first == call) {
            sg_print_sums(functions, name, call->kind, &call->sums, style);
        }
        print_call(calls, name, call, style);
        sg_free(name);
    }
}
