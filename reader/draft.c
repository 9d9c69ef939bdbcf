#include "reader/draft.h"

#include "base/memory.h"
#include "reader/name.h"

#include <stdarg.h>
#include <string.h>

sg_draft *sg_draft_new(const char *name, int first_line, int last_line) {
    sg_draft *draft = SG_NEW(sg_draft, 1);
    *draft = (sg_draft){.name = sg_format("%.80s", name),
                        .first_line = first_line,
                        .last_line = last_line,
                        .a_row = -1,
                        .drift_row = -1};
    return draft;
}

void sg_row_clear(sg_row *row) {
    sg_free(row->name);
    for (int version = 0; version < SG_NUMBER_VERSIONS; version++) {
        sg_numbers_free(row->versions[version], row->count);
    }
}

void sg_draft_free(sg_draft *draft) {
    if (!draft) {
        return;
    }
    for (int i = 0; i < draft->count; i++) {
        sg_row_clear(&draft->rows[i]);
    }
    sg_row_clear(&draft->gradient);
    sg_draft_free(draft->pair);
    sg_text_clear(&draft->notes);
    sg_text_clear(&draft->pitfalls);
    sg_text_clear(&draft->unused);
    sg_free(draft->parts.items);
    sg_free(draft->holders);
    sg_free(draft->rows);
    sg_free(draft->fault);
    sg_free(draft->title);
    sg_free(draft->name);
    sg_free(draft);
}

void sg_row_init(sg_row *row, const char *name, int count) {
    *row =
        (sg_row){sg_format("%.60s", name), {sg_numbers_new(count), sg_numbers_new(count)}, count};
}

sg_row *sg_draft_add_row(sg_draft *draft, const char *name, int count) {
    draft->rows = SG_RESIZE(sg_row, draft->rows, draft->count + 1);
    sg_row_init(&draft->rows[draft->count], name, count);
    return &draft->rows[draft->count++];
}

void sg_draft_add_holders(sg_draft *draft, const int *variables, int count) {
    draft->holders = SG_RESIZE(int, draft->holders, draft->holder_count + count);
    memcpy(draft->holders + draft->holder_count, variables, (size_t)count * sizeof(int));
    draft->holder_count += count;
}

void sg_draft_fail(sg_draft *draft, int line, const char *format, ...) {
    if (draft->fault) {
        return;
    }
    sg_text text = {0};
    if (line > 0) {
        sg_text_printf(&text, "line %d: ", line);
    }
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&text, format, values);
    va_end(values);
    draft->fault = sg_text_take(&text);
}

void sg_remark(sg_text *remarks, const char *format, ...) {
    sg_text line = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&line, format, values);
    va_end(values);
    sg_text_add(&line, "\n");
    if (!strstr(sg_text_string(remarks), line.bytes)) {
        sg_text_add(remarks, line.bytes);
    }
    sg_text_clear(&line);
}

sg_phrase sg_short_phrase(const char *format, ...) {
    sg_phrase phrase;
    va_list values;
    va_start(values, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, values);
    va_end(values);
    return phrase;
}

void sg_drafts_add(sg_drafts *drafts, sg_draft *draft) {
    drafts->items = SG_RESIZE(sg_draft *, drafts->items, drafts->count + 1);
    drafts->items[drafts->count++] = draft;
}

void sg_drafts_clear(sg_drafts *drafts) {
    for (int i = 0; i < drafts->count; i++) {
        sg_draft_free(drafts->items[i]);
    }
    sg_free(drafts->items);
    *drafts = (sg_drafts){0};
}

void sg_lines_add(sg_lines *lines, int line) {
    if (line > lines->last) {
        if (lines->count < SG_COUNT(lines->first)) {
            lines->first[lines->count] = line;
        }
        lines->count++;
        lines->last = line;
    }
}

sg_phrase sg_lines_phrase(const sg_lines *lines) {
    sg_text text = {0};
    sg_text_add(&text, lines->count == 1 ? "line" : "lines");
    const int shown = FLINT_MIN(lines->count, SG_COUNT(lines->first));
    for (int i = 0; i < shown; i++) {
        sg_text_printf(&text, "%s %d", i > 0 ? "," : "", lines->first[i]);
    }
    if (lines->count > shown) {
        sg_text_printf(&text, " and %d more", lines->count - shown);
    }
    const sg_phrase phrase = sg_short_phrase("%s", text.bytes);
    sg_text_clear(&text);
    return phrase;
}

sg_phrase sg_draft_row_name(const sg_draft *draft, int row) {
    const char *name = draft->rows[row].name;
    const bool is_alike =
        strcmp(sg_name_tail(name),
               sg_name_tail(draft->rows[row == 0 ? draft->count - 1 : 0].name)) == 0;
    return *name ? sg_short_phrase("%s", is_alike ? name : sg_name_tail(name))
                 : sg_short_phrase("list %d", row + 1);
}

sg_phrase sg_draft_lines(const sg_draft *draft) {
    return draft->first_line >= draft->last_line
               ? sg_short_phrase("line %d", draft->first_line)
               : sg_short_phrase("lines %d-%d", draft->first_line, draft->last_line);
}

void sg_draft_note_unused(sg_draft *draft, const sg_lines *lines) {
    if (lines->count > 0) {
        sg_remark(&draft->unused, "numbers in %s are not part of the table",
                  sg_lines_phrase(lines).text);
    }
}
