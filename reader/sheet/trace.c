#include "reader/sheet/trace.h"

#include "base/memory.h"
#include "reader/draft.h"
#include "reader/name.h"
#include "reader/sheet/sheet.h"
#include "scheme/analysis/rounding.h"

#include <complex.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { BITS = 256, MOST_DENOMINATOR = 256 };

typedef struct {
    const char *name;
    int line;
    bool is_gradient;
    bool has_time;
    sg_complex time;
} traced_call;

typedef struct {
    traced_call calls[SG_MOST_FLOWS];
    sg_number *sizes; /* of each call, and last the span */
    int count;
    int span_line; /* or 0 */
    int digits;    /* of the longest size */
    int time_digits;
    const char *kick; /* the name of that flow, or NULL */
} trace;

static sg_number *span_of(const trace *all) {
    return &all->sizes[SG_MOST_FLOWS];
}

/* Takes a number, also a complex one as Fortran or Python prints it. */
static bool take_number(sg_number *number, char **at) {
    *at += strspn(*at, " \t,;=:");
    const bool is_bracketed = **at == '(';
    char *start = *at + is_bracketed;
    const size_t length = strcspn(start, is_bracketed ? ")" : " \t,;");
    *at = start + length + (start[length] != '\0');
    start[length] = '\0';
    char *second = strchr(start, ',');
    second = second ? second + 1 + strspn(second + 1, " +") : NULL;
    char *text = second ? sg_format("%.*s%s%.*si", (int)strcspn(start, ","), start,
                                    *second == '-' ? "" : "+", (int)strcspn(second, " "), second)
                        : sg_strdup(start);
    sg_error ignored;
    const bool is_number = sg_number_parse(number, text + strspn(text, " "), &ignored) == SG_OK;
    sg_free(text);
    return is_number;
}

static bool is_blank(const char *text) {
    return text[strspn(text, " \t,;")] == '\0';
}

static sg_status read_line(trace *all, char *text, int line, sg_error *error) {
    if (all->count == SG_MOST_FLOWS) {
        return SG_FAIL_AT(error, line, "the limit is %d stages; trace fewer steps", SG_MAX_STAGES);
    }
    const sg_phrase quoted = sg_short_phrase("%.60s", text);
    char *rest = text;
    const char *name = strsep(&rest, " \t,;=:");
    const bool is_span = strcasecmp(name, "span") == 0;
    sg_number *size = is_span ? span_of(all) : &all->sizes[all->count];
    sg_number *time = sg_numbers_new(1);
    const bool has_size = rest && take_number(size, &rest);
    const bool has_time = has_size && !is_span && !is_blank(rest);
    const bool is_call = has_size && (!has_time || take_number(time, &rest)) && is_blank(rest);
    all->calls[all->count] = (traced_call){
        .name = name, .line = line, .has_time = has_time, .time = sg_number_value(time)};
    all->time_digits = FLINT_MAX(all->time_digits, time->digits);
    sg_numbers_free(time, 1);
    if (!is_call) {
        return SG_FAIL_AT(error, line,
                          "'%s' is not NAME SIZE, NAME SIZE TIME or span T; keep the program's "
                          "other output out of the trace, or put # in front of it",
                          quoted.text);
    }
    if (is_span && all->span_line > 0) {
        return SG_FAIL_AT(error, line, "line %d has a span too; give one, for all calls together",
                          all->span_line);
    }
    all->span_line = is_span ? line : all->span_line;
    all->digits = FLINT_MAX(all->digits, size->digits);
    all->count += !is_span;
    return SG_OK;
}

static bool same_flow(const trace *all, int first, int second) {
    return strcmp(all->calls[first].name, all->calls[second].name) == 0;
}

static bool is_first_call(const trace *all, int call) {
    int first = 0;
    while (!same_flow(all, first, call)) {
        first++;
    }
    return first == call && !all->calls[call].is_gradient;
}

/* The sizes of one flow before a call. */
static sg_complex running_sum(const trace *all, int flow, int call) {
    sg_complex sum = 0;
    for (int i = 0; i < call; i++) {
        sum += same_flow(all, i, flow) ? sg_number_value(&all->sizes[i]) : 0;
    }
    return sum;
}

/* The first call of a flow whose time is not the running sum of `clock`; else the count. */
static int first_wrong_time(const trace *all, int flow, int clock, sg_complex start) {
    const int digits = FLINT_MAX(all->digits, all->time_digits);
    const double unit = digits < SG_LEAST_ROUNDED_DIGITS ? 0 : pow(10, 1 - digits);
    const double scale = cabs(start) + cabs(sg_number_value(span_of(all)));
    const double tolerance = scale * fmax(unit, FLT_EPSILON) * (1 + sqrt(all->count));
    int call = flow;
    while (call < all->count &&
           !(same_flow(all, call, flow) && all->calls[call].has_time &&
             cabs(all->calls[call].time - start - running_sum(all, clock, call)) > tolerance)) {
        call++;
    }
    return call;
}

/* The first call that no clock explains, of the flow that fails first; else the count. */
static int find_wrong_time(const trace *all, sg_complex start) {
    int wrong = all->count;
    for (int flow = 0; flow < all->count; flow++) {
        int latest = is_first_call(all, flow) ? 0 : all->count;
        for (int clock = 0; clock < all->count && latest < all->count; clock++) {
            if (is_first_call(all, clock)) {
                latest = FLINT_MAX(latest, first_wrong_time(all, flow, clock, start));
            }
        }
        wrong = FLINT_MIN(wrong, latest);
    }
    return wrong;
}

static sg_phrase time_phrase(sg_complex time) {
    return cimag(time) == 0 ? sg_short_phrase("%.9g", creal(time))
                            : sg_short_phrase("%.9g%+.9gi", creal(time), cimag(time));
}

/* The run starts at 0 if that fits; else the first time that is printed tells when. */
static void check_times(sg_text *wrong_time, sg_draft *draft, const trace *all) {
    int first = 0;
    while (first < all->count && !all->calls[first].has_time) {
        first++;
    }
    sg_complex start = 0;
    int wrong = first < all->count ? find_wrong_time(all, 0) : all->count;
    for (int clock = 0; clock <= first && wrong < all->count; clock++) {
        const sg_complex trial = all->calls[first].time - running_sum(all, clock, first);
        const int later = is_first_call(all, clock) ? find_wrong_time(all, trial) : 0;
        start = later > wrong ? trial : start;
        wrong = FLINT_MAX(wrong, later);
    }
    if (start != 0) {
        sg_remark(&draft->notes, "the run is taken to start at the time %s, as line %d implies",
                  time_phrase(start).text, all->calls[first].line);
    }
    if (wrong == all->count) {
        return;
    }
    const traced_call *call = &all->calls[wrong];
    sg_text message = {0};
    sg_text_printf(&message, "line %d: %.60s is told the time %s, which follows no flow's steps",
                   call->line, call->name, time_phrase(call->time).text);
    for (int clock = 0, count = 0; clock < all->count; clock++) {
        if (is_first_call(all, clock)) {
            sg_text_printf(&message, "%s %.60s has reached %s",
                           count++ ? "," : " throughout:", all->calls[clock].name,
                           time_phrase(start + running_sum(all, clock, wrong)).text);
        }
    }
    char *plain = sg_plain_text(message.bytes, INT_MAX);
    sg_text_add(wrong_time, plain);
    sg_free(plain);
    sg_text_clear(&message);
}

static void get_share(acb_t share, const trace *all, int call) {
    acb_t span;
    acb_init(span);
    sg_number_get_acb(span, span_of(all), BITS);
    acb_pow_si(span, span, all->calls[call].is_gradient ? 3 : 1, BITS);
    sg_number_get_acb(share, &all->sizes[call], BITS);
    acb_div(share, share, span, BITS);
    acb_clear(span);
}

/* The decimal places of the shares that the printed digits support. */
static int true_places(const trace *all) {
    const double span = cabs(sg_number_value(span_of(all)));
    double largest = DBL_MIN;
    for (int i = 0; i < all->count; i++) {
        largest = fmax(largest, cabs(sg_number_value(&all->sizes[i])));
    }
    const int digits =
        all->digits > DBL_DIG && all->digits <= DBL_DECIMAL_DIG + 2 ? DBL_DIG : all->digits;
    const double slack = 1e-9;
    const bool is_round = fabs(log10(span) - round(log10(span))) < slack;
    const double spread = is_round ? 1 : 2 * fmax(1, largest / span);
    const double places = digits - 1 - floor(log10(largest) + slack) - log10(spread / span);
    return (int)fmin(floor(places + slack), BITS / 4.0);
}

/* Whether the sizes are simple fractions of the span, or short decimals with equal sums. */
static bool is_exact(const trace *all) {
    const sg_complex span = sg_number_value(span_of(all));
    bool is_simple = true;
    bool sums_agree = all->digits < SG_LEAST_ROUNDED_DIGITS;
    fmpq_t share;
    fmpq_init(share);
    for (int i = 0; i < all->count && cimag(span) == 0; i++) {
        fmpq_div(share, all->sizes[i].re, span_of(all)->re);
        is_simple &=
            all->calls[i].is_gradient || fmpz_cmp_si(fmpq_denref(share), MOST_DENOMINATOR) <= 0;
        is_simple &= !all->calls[i].is_gradient || all->sizes[i].digits < SG_LEAST_ROUNDED_DIGITS;
        sums_agree &= !is_first_call(all, i) ||
                      cabs(running_sum(all, i, all->count) / span - 1) < SG_DEFAULT_TOLERANCE;
    }
    fmpq_clear(share);
    return cimag(span) == 0 && (is_simple || sums_agree || all->digits == 0);
}

/* Exactly if `places` is 0. */
static void set_share(sg_number *share, const trace *all, int call, int places) {
    if (places == 0) {
        sg_number_set(share, &all->sizes[call]);
        share->digits = 0;
        for (int i = 0; i < (all->calls[call].is_gradient ? 3 : 1); i++) {
            fmpq_div(share->re, share->re, span_of(all)->re);
            fmpq_div(share->im, share->im, span_of(all)->re);
        }
        return;
    }
    acb_t ball;
    acb_init(ball);
    get_share(ball, all, call);
    sg_number_set_acb(share, ball, BITS / 4);
    const double size = fmax(cabs(sg_number_value(share)), DBL_MIN);
    sg_number_set_acb(share, ball, FLINT_MAX(places + 1 + (int)floor(log10(size)), 1));
    acb_clear(ball);
}

/* A gradient term belongs to the kick. Where no flow is named as one, "gradient" is a flow. */
static void find_gradients(trace *all) {
    for (int i = 0; i < all->count && !all->kick; i++) {
        const char *name = all->calls[i].name;
        all->kick =
            sg_name_role(name, SG_ROLE_DRIFT, SG_ROLE_GRADIENT) == SG_ROLE_KICK ? name : NULL;
    }
    for (int i = 0; i < all->count && all->kick; i++) {
        all->calls[i].is_gradient =
            sg_name_role(all->calls[i].name, SG_ROLE_DRIFT, SG_ROLE_GRADIENT) == SG_ROLE_GRADIENT;
    }
}

static void fill(sg_draft *draft, const trace *all, int places) {
    const char *names[SG_MOST_FLOWS];
    sg_row *steps = sg_draft_add_row(draft, "", all->count);
    for (int i = 0; i < all->count; i++) {
        names[i] = all->calls[i].is_gradient ? all->kick : all->calls[i].name;
        if (all->calls[i].is_gradient && !draft->gradient.name) {
            sg_row_init(&draft->gradient, "", all->count);
        }
        for (int version = 0; version < SG_NUMBER_VERSIONS; version++) {
            set_share(&(all->calls[i].is_gradient ? &draft->gradient : steps)->versions[version][i],
                      all, i, places);
        }
    }
    sg_draft_arrange_flows(draft, names);
    if (draft->count < 2) {
        sg_draft_fail(draft, 0, "only %.60s is called; add a print to each flow", names[0]);
    }
}

static sg_status make_draft(sg_drafts *drafts, sg_text *wrong_time, trace *all, sg_error *error) {
    if (all->count == 0) {
        return SG_FAIL(error, SG_INVALID,
                       "the trace is empty; it needs a line NAME SIZE for each call of a flow");
    }
    find_gradients(all);
    int first = 0;
    while (all->calls[first].is_gradient) {
        first++;
    }
    sg_number *span = span_of(all);
    for (int i = 0; i < all->count && all->span_line == 0; i++) {
        if (same_flow(all, i, first)) {
            fmpq_add(span->re, span->re, all->sizes[i].re);
            fmpq_add(span->im, span->im, all->sizes[i].im);
        }
    }
    if (!(cabs(sg_number_value(span)) > 0)) {
        return SG_FAIL(error, SG_INVALID,
                       "the trace spans no time; give its length in a line `span T`");
    }
    const bool is_rounded = !is_exact(all);
    const int places = is_rounded ? true_places(all) : 0;
    if (is_rounded && places < SG_LEAST_ROUNDED_DIGITS) {
        return SG_FAIL(
            error, SG_INVALID,
            "the sizes have too few digits to tell an order; print them in full, as %%.17g does");
    }
    sg_draft *draft =
        sg_draft_new("the calls", all->calls[0].line, all->calls[all->count - 1].line);
    sg_drafts_add(drafts, draft);
    sg_remark(&draft->notes, "all %d calls count as one step of length %s, %s%.60s", all->count,
              time_phrase(sg_number_value(span)).text, all->span_line > 0 ? "" : "the sum of ",
              all->span_line > 0 ? "the span" : all->calls[first].name);
    fill(draft, all, places);
    if (!draft->fault) {
        check_times(wrong_time, draft, all);
    }
    return SG_OK;
}

sg_status sg_trace_read(sg_drafts *drafts, sg_text *wrong_time, const char *text, sg_error *error) {
    trace *all = SG_NEW(trace, 1);
    all->sizes = sg_numbers_new(SG_MOST_FLOWS + 1);
    char *copy = sg_strdup(text);
    char *rest = copy;
    sg_status status = SG_OK;
    for (int line = 1; rest && status == SG_OK; line++) {
        char *start = strsep(&rest, "\n");
        start += strspn(start, " \t");
        start[strcspn(start, "#")] = '\0';
        status = is_blank(start) ? SG_OK : read_line(all, start, line, error);
    }
    if (status == SG_OK) {
        status = make_draft(drafts, wrong_time, all, error);
    }
    sg_free(copy);
    sg_numbers_free(all->sizes, SG_MOST_FLOWS + 1);
    sg_free(all);
    return status;
}
