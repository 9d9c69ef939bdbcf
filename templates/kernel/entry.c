{{^linked}}
static void {{name}}_rows(const double *x, double *r, double *jacobian) {
    {{name}}_evaluate((const lanes *)x, (lanes *)r, (lanes *)jacobian);
}

{{/linked}}
static const char *const {{name}}_words[] = {
    {{words}}, 0};

