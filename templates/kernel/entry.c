{{^linked}}
static void {{name}}_rows(const double *x, double *r, double *jacobian) {
    {{name}}_evaluate((const lanes *)x, (lanes *)r, (lanes *)jacobian);
}

static void {{name}}_rows_in(const double *x, double *r, double *jacobian, void *workspace) {
    {{name}}_compute((const lanes *)x, (lanes *)r, (lanes *)jacobian, workspace);
}

static size_t {{name}}_rows_bytes(void) {
    return sizeof(struct {{name}}_workspace);
}

{{/linked}}
static const char *const {{name}}_words[] = {
    {{words}}, 0};

