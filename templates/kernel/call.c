static void {{name}}_evaluate(const {{type}} *x, {{type}} *r, {{type}} *jacobian) {
    enum { BYTES = sizeof(struct {{name}}_workspace), ON_STACK = BYTES <= STACK_BYTES };
    {{type}} room[ON_STACK ? BYTES / sizeof({{type}}) : 1];
    void *workspace = ON_STACK ? room : aligned_alloc(ALIGNMENT, (BYTES / ALIGNMENT + 1) * ALIGNMENT);
    if (workspace == NULL) {
        memset(r, NAN_BYTE, sizeof({{type}}[{{rows}}]));
        if (jacobian != NULL) {
            memset(jacobian, NAN_BYTE, sizeof({{type}}[{{rows}}][UNKNOWNS]));
        }
        return;
    }
    {{name}}_compute(x, r, jacobian, workspace);
    if (!ON_STACK) {
        free(workspace);
    }
}

