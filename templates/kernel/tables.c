/* Written out, the sums of this program would take the compiler too long, so they stand in tables.
 * Each factor is an entry of one of `arrays`, of which the first holds the number 1. */
struct {{name}}_factor {
    unsigned array : 3, index : 29;
};

struct {{name}}_sum {
    int target;
    short is_added; /* to what the target holds */
    short products;
    double scale;
};

static NOINLINE void {{name}}_run({{type}} *targets, const {{type}} *const *arrays,
    const struct {{name}}_sum *sum, int count, const struct {{name}}_factor *factor) {
    for (; count > 0; count--, sum++) {
        {{type}} total = {{type}}_constant(0);
        for (int i = 0; i < sum->products; i++, factor += 2) {
            const {{type}} x = arrays[factor[0].array][factor[0].index];
            const {{type}} y = arrays[factor[1].array][factor[1].index];
{{^complex}}
            total += x * y;
{{/complex}}
{{#complex}}
            total.re = total.re + x.re * y.re - x.im * y.im;
            total.im = total.im + x.re * y.im + x.im * y.re;
{{/complex}}
        }
        {{type}} *target = targets + sum->target;
        *target = {{type}}_add_scaled(sum->is_added ? *target : {{type}}_constant(0), sum->scale, total);
    }
}

