#include "runtime/search/findings.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Positive doubles order as their bits do; 24 bits of the fraction are kept. */
static int64_t leading_bits(double value) {
    int64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 28;
}

int64_t sg_finding_key(double objective, const double *coefficients, int count) {
    if (objective > 0) {
        return leading_bits(objective);
    }
    double size = 0;
    for (int i = 0; i < 2 * count; i++) {
        size += coefficients[i] * coefficients[i];
    }
    return leading_bits(size) - leading_bits(INFINITY);
}

bool sg_keys_agree(int64_t first, int64_t second) {
    /* A zero of the objective can be a multiple root, which doubles locate to three digits only. */
    const int64_t slack = first < 0 && second < 0 ? 1 << 14 : 4;
    return first >= second - slack && first <= second + slack;
}

size_t sg_finding_bytes(int coefficients) {
    return sizeof(sg_finding) + 2 * (size_t)coefficients * sizeof(double);
}

void sg_findings_init(sg_findings *findings, int coefficients) {
    *findings = (sg_findings){.coefficients = coefficients};
}

void sg_findings_clear(sg_findings *findings) {
    sg_free(findings->records);
    sg_findings_init(findings, findings->coefficients);
}

sg_finding *sg_findings_at(const sg_findings *findings, int rank) {
    return (sg_finding *)(findings->records +
                          (size_t)rank * sg_finding_bytes(findings->coefficients));
}

static int rank_of(const sg_findings *findings, int64_t key) {
    int low = 0;
    for (int high = findings->count; low < high;) {
        const int middle = (low + high) / 2;
        if (sg_findings_at(findings, middle)->key < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

sg_finding *sg_findings_find(const sg_findings *findings, int64_t key) {
    const int rank = rank_of(findings, key);
    return rank < findings->count && sg_findings_at(findings, rank)->key == key
               ? sg_findings_at(findings, rank)
               : NULL;
}

void sg_findings_add(sg_findings *findings, const sg_finding *finding) {
    const size_t bytes = sg_finding_bytes(findings->coefficients);
    sg_finding *known = sg_findings_find(findings, finding->key);
    if (known != NULL) {
        const int64_t hits = known->hits + finding->hits;
        const int64_t islands = known->islands + finding->islands;
        if (finding->first_start < known->first_start) {
            memcpy(known, finding, bytes);
        }
        known->hits = hits;
        known->islands = islands;
        return;
    }
    const int rank = rank_of(findings, finding->key);
    if (rank == SG_MOST_FINDINGS) {
        return;
    }
    findings->count += findings->count < SG_MOST_FINDINGS;
    if (findings->count > findings->capacity) {
        findings->capacity = 2 * findings->count;
        findings->records = sg_resize(findings->records, (size_t)findings->capacity, bytes);
    }
    sg_finding *place = sg_findings_at(findings, rank);
    memmove((char *)place + bytes, place, (size_t)(findings->count - 1 - rank) * bytes);
    memcpy(place, finding, bytes);
}

void sg_findings_add_all(sg_findings *findings, const sg_findings *more) {
    for (int rank = 0; rank < more->count; rank++) {
        sg_findings_add(findings, sg_findings_at(more, rank));
    }
}

bool sg_findings_improve(const sg_findings *fresh, const sg_findings *known) {
    if (fresh->count == 0 || known->count == 0) {
        return fresh->count > 0;
    }
    const sg_finding *best = sg_findings_at(known, 0);
    const int64_t key = sg_findings_at(fresh, 0)->key;
    return key < best->key && !sg_keys_agree(key, best->key) && best->objective > 0;
}

int64_t sg_findings_best_islands(const sg_findings *findings) {
    int64_t islands = 0;
    for (int rank = 0; rank < findings->count; rank++) {
        const sg_finding *finding = sg_findings_at(findings, rank);
        if (!sg_keys_agree(finding->key, sg_findings_at(findings, 0)->key)) {
            break;
        }
        islands += finding->islands;
    }
    return islands;
}

static bool is_copy(const sg_finding *better, const sg_finding *worse, int coefficients) {
    if (sg_keys_agree(better->key, worse->key)) {
        return true;
    }
    for (int i = 0; i < 2 * coefficients; i++) {
        if (fabs(better->coefficients[i] - worse->coefficients[i]) > 1e-3) {
            return false;
        }
    }
    return true;
}

void sg_findings_join_copies(sg_findings *findings) {
    int kept = 0;
    for (int rank = 0; rank < findings->count; rank++) {
        const sg_finding *finding = sg_findings_at(findings, rank);
        int original = 0;
        while (original < kept &&
               !is_copy(sg_findings_at(findings, original), finding, findings->coefficients)) {
            original++;
        }
        sg_finding *place = sg_findings_at(findings, original);
        if (original < kept) {
            place->hits += finding->hits;
            place->islands += finding->islands;
        } else {
            memmove(place, finding, sg_finding_bytes(findings->coefficients));
            kept++;
        }
    }
    findings->count = kept;
}
