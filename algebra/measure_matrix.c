#include "algebra/measure_matrix.h"

#include "algebra/norm.h"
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
static void init_images(sg_matrix *images, const sg_norm *norm, const int *words, int count) {
    double *image = SG_NEW(double, norm->image_size);
    double *unit = SG_NEW(double, norm->basis.lyndon.count);
    int *columns = SG_NEW(int, norm->image_size); /* of each place, from 1; 0 if unused */
    int used = 0;
    for (int pass = 0; pass < 2; pass++) {
        if (pass == 1) {
            sg_matrix_init(images, count, used);
        }
        for (int i = 0; i < count; i++) {
            unit[words[i]] = 1;
            sg_norm_apply(image, norm, unit);
            unit[words[i]] = 0;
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

/* Writes the triangular factor of the images of some words, whose norm starts at the row and column
 * `offset`. By modified Gram-Schmidt: their Gram matrix is too ill-conditioned for Cholesky. */
static void factor_class(sg_matrix *matrix, int offset, const sg_norm *norm, const int *words,
                         int count) {
    sg_matrix images = {0};
    init_images(&images, norm, words, count);
    for (int i = 0; i < count; i++) {
        double *row = sg_matrix_row(matrix, offset + words[i]) + offset;
        const double *pivot = sg_matrix_row(&images, i);
        const double length = sqrt(grouped_dot(pivot, pivot, images.columns));
        row[words[i]] = length;
        for (int j = i + 1; j < count; j++) {
            double *other = sg_matrix_row(&images, j);
            row[words[j]] = grouped_dot(pivot, other, images.columns) / length;
            if (row[words[j]] != 0) {
                subtract(other, pivot, row[words[j]] / length, images.columns);
            }
        }
    }
    sg_matrix_clear(&images);
}

static void factor_norm(sg_matrix *matrix, int offset, const sg_norm *norm) {
    const int words = norm->basis.lyndon.count;
    int *members = SG_NEW(int, words);
    for (int first = 0; first < words; first++) {
        if (sg_matrix_row(matrix, offset + first)[offset + first] != 0) {
            continue;
        }
        const int shared = sg_norm_class(norm, first);
        int count = 0;
        for (int word = first; word < words; word++) {
            if (sg_norm_class(norm, word) == shared) {
                members[count++] = word;
            }
        }
        factor_class(matrix, offset, norm, members, count);
    }
    sg_free(members);
}

/* The lower rows hold the factor of the next term's norm. This multiplies it by the map from all
 * the residuals to that term. */
static void apply_next_term(sg_matrix *matrix, const sg_norms *norms) {
    const sg_lie_basis *basis = &norms->leading.basis;
    const int leading = basis->lyndon.count;
    const int next = norms->next.basis.lyndon.count;
    double *unit = SG_NEW(double, leading);
    double *term = SG_NEW(double, next);
    for (int column = 0; column < leading; column++) {
        memset(term, 0, (size_t)next * sizeof *term);
        unit[column] = 1;
        sg_lie_next_term(term, &norms->next.basis.lyndon, basis, unit);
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
    sg_lie_next_term(term, &norms->next.basis.lyndon, basis, unit);
    for (int i = 0; i < next; i++) {
        for (int k = i; k < next; k++) {
            sg_matrix_row(matrix, leading + i)[leading + k] *= term[k];
        }
    }
    sg_free(term);
    sg_free(unit);
}

sg_status sg_measure_matrix(sg_matrix *matrix, const sg_measure *measure, int operators, int order,
                            bool symmetric, sg_error *error) {
    sg_norms norms;
    SG_TRY(sg_norms_init(&norms, measure, operators, order, symmetric, error));
    const int leading = norms.leading.basis.lyndon.count;
    const int size = leading + norms.next.basis.lyndon.count;
    sg_matrix_init(matrix, size, size);
    factor_norm(matrix, 0, &norms.leading);
    if (size > leading) {
        factor_norm(matrix, leading, &norms.next);
        apply_next_term(matrix, &norms);
    }
    sg_norms_clear(&norms);
    return SG_OK;
}
