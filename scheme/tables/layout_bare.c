#include "scheme/tables/layout.h"

/* The numbers of a sheet in reading order. */
typedef struct {
    sg_number *numbers;
    int count;
    int lines;
    int width;       /* of the first line */
    bool is_regular; /* no line is longer than the first, and only the last is shorter */
    int line;
} grid;

/* Where a record's numbers begin: after a name that means nothing here, as in "table = [...". */
static int data_start(const sg_record *record) {
    const int start = sg_record_start(record);
    const bool is_list = sg_record_count(record, SG_CELL_NUMBER) >= 2 &&
                         sg_record_count(record, SG_CELL_TARGET) == 1 &&
                         sg_record_count(record, SG_CELL_TEXT) == 0;
    return start + (record->cells[start].kind == SG_CELL_TARGET && is_list);
}

static bool is_data(const sg_record *record) {
    return data_start(record) > sg_record_start(record) ||
           (!sg_record_is_prose(record) &&
            (sg_record_count(record, SG_CELL_NUMBER) > 0 || record->count == 1));
}

/* Prose that has the shape of its neighbour may be a line of data with a word for a number. */
static bool mimics(const sg_record *prose, const sg_record *data) {
    return prose->count == data->count && sg_record_has_coefficients(prose) &&
           sg_record_count(prose, SG_CELL_TEXT) == 1;
}

static sg_status find_data(const sg_record **first, int *count, const sg_sheet *sheet,
                           sg_error *error) {
    int start = 0;
    while (start < sheet->count && !is_data(&sheet->records[start])) {
        start++;
    }
    if (start == sheet->count) {
        return SG_FAIL(error, SG_INVALID,
                       "there is no table here; expected columns of numbers under a header 'a,b', "
                       "rows like 'a = 1/2, 1/2', or a scheme file");
    }
    *first = &sheet->records[start];
    int end = start;
    while (end < sheet->count && is_data(&sheet->records[end])) {
        end++;
    }
    *count = end - start;
    if (start > 0 && mimics(*first - 1, *first)) {
        return sg_record_refuse_break(*first - 1, error);
    }
    for (int i = end; i < sheet->count; i++) {
        if (is_data(&sheet->records[i]) || mimics(&sheet->records[i], *first)) {
            return sg_record_refuse_break(&sheet->records[end], error);
        }
    }
    return SG_OK;
}

/* The column 0, 1 could also be a row of coefficients, and is read as one. */
static bool is_numbered(const sg_record *first, int count) {
    const long base = sg_cell_integer(&first->cells[data_start(first)]);
    for (int i = 0; i < count; i++) {
        const int start = data_start(first + i);
        if (first[i].count < start + 2 || sg_cell_integer(&first[i].cells[start]) != base + i) {
            return false;
        }
    }
    return (base == 1 && count >= 2) || (base == 0 && count >= 3);
}

static sg_status read_grid(grid *numbers, sg_sheet *sheet, sg_error *error) {
    const sg_record *first = NULL;
    SG_TRY(find_data(&first, &numbers->lines, sheet, error));
    const int skipped = is_numbered(first, numbers->lines);
    numbers->line = first->line;
    for (int i = 0; i < numbers->lines; i++) {
        const int before = numbers->count;
        for (int k = data_start(first + i) + skipped; k < first[i].count; k++) {
            if (numbers->count == SG_MAX_COEFFICIENTS) {
                return SG_FAIL_AT(error, first[i].line,
                                  "the table is too long; the limit is %d stages", SG_MAX_STAGES);
            }
            SG_TRY(sg_sheet_number(&numbers->numbers[numbers->count++], sheet, &first[i].cells[k],
                                   error));
        }
        const int width = numbers->count - before;
        numbers->width = i == 0 ? width : numbers->width;
        const bool may_be_short = i + 1 == numbers->lines && width < numbers->width;
        if (numbers->is_regular && width != numbers->width && !may_be_short) {
            numbers->is_regular = false;
            numbers->line = first[i].line;
        }
    }
    return SG_OK;
}

/* The numbers as a1, b1, a2, ..., or with a line for each row. False if that cannot be. */
static bool init_reading(sg_table *table, const grid *numbers, int operators, bool by_rows) {
    const int stages = (numbers->count - 1) / operators + 1;
    const bool lines_fit =
        numbers->is_regular && numbers->lines == operators && numbers->width == stages;
    if (stages > SG_MAX_STAGES || numbers->count < operators || (by_rows && !lines_fit)) {
        return false;
    }
    sg_table_init(table, operators, stages);
    for (int i = 0; i < numbers->count; i++) {
        const int place = by_rows ? i % stages * operators + i / stages : i;
        sg_number_set(&table->coefficients[place], &numbers->numbers[i]);
    }
    return true;
}

/* Lower is better: all rows sum to 1; all but one do; the shape allows nothing else. */
enum { FITS, NEARLY_FITS, HAS_THE_SHAPE, UNLIKELY };

static int rank_reading(const sg_table *table, const grid *numbers, bool by_rows) {
    const int misfits = sg_table_misfits(table);
    const bool is_columns = numbers->is_regular && numbers->width == table->operators;
    const bool is_list = numbers->width == 1 || numbers->lines == 1;
    if (misfits == 0) {
        return FITS;
    }
    if (misfits == 1 && (by_rows || is_columns || (is_list && numbers->is_regular))) {
        return NEARLY_FITS;
    }
    return (by_rows || is_columns) && table->stages > SG_MAX_OPERATORS ? HAS_THE_SHAPE : UNLIKELY;
}

static sg_status refuse(const grid *numbers, bool has_rivals, sg_error *error) {
    if (numbers->count > 2 * SG_MAX_STAGES && numbers->width <= 2) {
        return SG_FAIL_AT(error, numbers->line, "the table is too long; the limit is %d stages",
                          SG_MAX_STAGES);
    }
    return SG_FAIL_AT(error, numbers->line,
                      "%s; put a header 'a,b' above columns, 'a =' and 'b =' in front of rows, "
                      "'ab =' in front of a list a1, b1, a2, ..., or 'gamma =' in front of the "
                      "weights of Strang steps",
                      !numbers->is_regular ? "this line has not as many numbers as the first"
                      : has_rivals         ? "these numbers can be read in more than one way"
                                           : "nothing tells which of these numbers is which");
}

static sg_status choose_reading(sg_table *table, const grid *numbers, sg_error *error) {
    int best = UNLIKELY;
    bool has_rivals = false;
    for (int i = 2 * 2; i < 2 * (SG_MAX_OPERATORS + 1); i++) {
        sg_table reading = {0};
        if (!init_reading(&reading, numbers, i / 2, i % 2)) {
            continue;
        }
        const int rank = rank_reading(&reading, numbers, i % 2);
        if (rank < best) {
            sg_table_clear(table);
            sg_table_init_copy(table, &reading);
            has_rivals = false;
            best = rank;
        } else if (rank == best && rank != UNLIKELY) {
            has_rivals |= !sg_table_equal(table, &reading);
        }
        sg_table_clear(&reading);
    }
    return best == UNLIKELY || has_rivals ? refuse(numbers, has_rivals, error) : SG_OK;
}

sg_status sg_layout_read_bare(sg_table *table, sg_sheet *sheet, sg_error *error) {
    grid numbers = {.numbers = sg_numbers_new(SG_MAX_COEFFICIENTS), .is_regular = true};
    sg_status status = read_grid(&numbers, sheet, error);
    if (status == SG_OK) {
        status = choose_reading(table, &numbers, error);
    }
    sg_numbers_free(numbers.numbers, SG_MAX_COEFFICIENTS);
    return status;
}
