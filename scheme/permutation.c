#include "scheme/permutation.h"

#include <string.h>

sg_permutation sg_permutation_inverse(sg_permutation permutation) {
    sg_permutation inverse = {{0}};
    for (int k = 0; k < SG_MAX_OPERATORS; k++) {
        inverse.to[permutation.to[k]] = k;
    }
    return inverse;
}

sg_permutation sg_permutation_at(int index, int operators) {
    sg_permutation permutation = sg_identity_permutation();
    for (int k = 0; k < operators; index /= operators - k, k++) {
        const int other = k + index % (operators - k);
        const int kept = permutation.to[k];
        permutation.to[k] = permutation.to[other];
        permutation.to[other] = kept;
    }
    return permutation;
}

sg_name sg_permutation_name(sg_permutation permutation, int operators) {
    sg_name name = {""};
    for (int k = 0; k < operators; k++) {
        name.text[k] = (char)('A' + permutation.to[k]);
    }
    return name;
}

/* Returns the stages; a NULL `permuted` only counts them. */
static int place_permuted(sg_table *permuted, const sg_table *table, sg_permutation permutation) {
    int place = 0;
    for (int i = 0; i < sg_table_size(table); i++) {
        if (sg_number_is_zero(&table->coefficients[i])) {
            continue;
        }
        while (place % table->operators != permutation.to[i % table->operators]) {
            place++;
        }
        if (permuted != NULL) {
            sg_number_set(&permuted->coefficients[place], &table->coefficients[i]);
        }
        place++;
    }
    return (place + table->operators - 1) / table->operators;
}

static bool is_identity(sg_permutation permutation) {
    const sg_permutation identity = sg_identity_permutation();
    return memcmp(&permutation, &identity, sizeof identity) == 0;
}

int sg_permuted_stages(const sg_table *table, sg_permutation permutation) {
    return is_identity(permutation) ? table->stages : place_permuted(NULL, table, permutation);
}

void sg_table_permute(sg_table *table, sg_permutation permutation) {
    if (table->stages == 0 || is_identity(permutation)) {
        return;
    }
    sg_table permuted;
    sg_table_init_under(&permuted, table->operators, place_permuted(NULL, table, permutation),
                        &table->structure);
    place_permuted(&permuted, table, permutation);
    sg_table_clear(table);
    *table = permuted;
}
