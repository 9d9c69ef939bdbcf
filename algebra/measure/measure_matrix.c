#include "algebra/measure/measure_matrix.h"

#include "base/dense.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Both loops go in fixed groups, which compilers turn into vector instructions at -O2. */
enum { GROUP = 4 };

static double grouped_dot(const double *first, const double *second, int count) {
    double sums[GROUP] = {0};
    int k = 0;
    for (; k + GROUP <= count; k += GROUP) {
        for (int lane = 0; lane < GROUP; lane++) {
            sums[lane] += first[k + lane] * second[k + lane];
        }
    }
    for (; k < count; k++) {
        sums[0] += first[k] * second[k];
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void subtract(double *restrict values, const double *restrict taken, double share,
                     int count) {
    int k = 0;
    for (; k + GROUP <= count; k += GROUP) {
        for (int lane = 0; lane < GROUP; lane++) {
            values[k + lane] -= share * taken[k + lane];
        }
    }
    for (; k < count; k++) {
        values[k] -= share * taken[k];
    }
}

/* A row for the image of each word, without the places where all of them are 0. */
static void init_images(sg_matrix *images, const sg_norm *norm, const int *forms, int count) {
    double *image = SG_NEW(double, norm->image_size);
    double *unit = SG_NEW(double, norm->forms.count);
    int *columns = SG_NEW(int, norm->image_size); /* of each place, from 1; 0 if unused */
    int used = 0;
    for (int pass = 0; pass < 2; pass++) {
        if (pass == 1) {
            sg_matrix_init(images, count, used);
        }
        for (int i = 0; i < count; i++) {
            unit[forms[i]] = 1;
            sg_norm_apply(image, norm, unit);
            unit[forms[i]] = 0;
            for (int k = 0; k < norm->image_size; k++) {
                if (image[k] != 0 && pass == 1) {
                    sg_matrix_row(images, i)[columns[k] - 1] = image[k];
                } else if (image[k] != 0 && columns[k] == 0) {
                    columns[k] = ++used;
                }
            }
        }
    }
    sg_free(columns);
    sg_free(unit);
    sg_free(image);
}

/* Writes the triangular factor of the images of some forms, whose norm starts at the row and column
 * `offset`. By modified Gram-Schmidt: their Gram matrix is too ill-conditioned for Cholesky. */
static void factor_class(sg_matrix *matrix, int offset, const sg_norm *norm, const int *forms,
                         int count) {
    sg_matrix images = {0};
    init_images(&images, norm, forms, count);
    /* `trees` does not see every Lie element, nor any measure those that a processor removes. So
     * some images lie in the span of the others. */
    const double negligible = norm->kind == SG_TREES || norm->removable.rows > 0
                                  ? 1e-11 * sg_max_norm(images.entries, count * images.columns)
                                  : 0;
    for (int i = 0; i < count; i++) {
        double *row = sg_matrix_row(matrix, offset + forms[i]) + offset;
        const double *pivot = sg_matrix_row(&images, i);
        const double length = sqrt(grouped_dot(pivot, pivot, images.columns));
        row[forms[i]] = length > negligible ? length : 0;
        for (int j = i + 1; j < count && length > negligible; j++) {
            double *other = sg_matrix_row(&images, j);
            row[forms[j]] = grouped_dot(pivot, other, images.columns) / length;
            if (row[forms[j]] != 0) {
                subtract(other, pivot, row[forms[j]] / length, images.columns);
            }
        }
    }
    sg_matrix_clear(&images);
}

static void factor_norm(sg_matrix *matrix, int offset, const sg_norm *norm) {
    const int forms = norm->forms.count;
    int *members = SG_NEW(int, forms);
    bool *is_done = SG_NEW(bool, forms);
    for (int first = 0; first < forms; first++) {
        if (is_done[first]) {
            continue;
        }
        const int shared = sg_norm_class(norm, first);
        int count = 0;
        for (int form = first; form < forms; form++) {
            if (sg_norm_class(norm, form) == shared) {
                members[count++] = form;
                is_done[form] = true;
            }
        }
        factor_class(matrix, offset, norm, members, count);
    }
    sg_free(is_done);
    sg_free(members);
}

/* The lower rows hold the factor of the next term's norm. This multiplies it by the map from all
 * the residuals to that term. */
static void apply_next_term(sg_matrix *matrix, const sg_norms *norms) {
    const sg_error_space *space = &norms->leading.space;
    const int leading = norms->leading.forms.count;
    const int next = norms->next.forms.count;
    double *unit = SG_NEW(double, leading);
    double *term = SG_NEW(double, next);
    for (int column = 0; column < leading; column++) {
        memset(term, 0, (size_t)next * sizeof *term);
        unit[column] = 1;
        sg_error_space_next(term, &norms->next.forms, norms->gap, space, unit);
        unit[column] = 0;
        for (int i = 0; i < next; i++) {
            double *row = sg_matrix_row(matrix, leading + i);
            row[column] = norms->weight * grouped_dot(row + leading + i, term + i, next - i);
        }
    }
    /* Each longer residual enters its own coefficient alone. */
    for (int k = 0; k < next; k++) {
        term[k] = norms->weight;
    }
    sg_error_space_next(term, &norms->next.forms, norms->gap, space, unit);
    for (int i = 0; i < next; i++) {
        for (int k = i; k < next; k++) {
            sg_matrix_row(matrix, leading + i)[leading + k] *= term[k];
        }
    }
    sg_free(term);
    sg_free(unit);
}

sg_status sg_measure_matrix(sg_matrix *matrix, const sg_measure *measure, const sg_error_kind *of,
                            sg_error *error) {
    SG_TRY(sg_measure_check(measure, of, error));
    sg_norms norms;
    sg_norms_init(&norms, measure, of);
    const int leading = norms.leading.forms.count;
    const int size = leading + norms.next.forms.count;
    sg_matrix_init(matrix, size, size);
    factor_norm(matrix, 0, &norms.leading);
    if (size > leading) {
        factor_norm(matrix, leading, &norms.next);
        apply_next_term(matrix, &norms);
    }
    sg_norms_clear(&norms);
    return SG_OK;
}
