#include "algebra/structure/trees.h"

#include "algebra/words/lie.h"
#include "base/echelon.h"
#include "base/memory.h"
#include "base/text.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* Of a tree whose root is B: the last child, and how often it occurs. */
typedef struct {
    int nodes;
    int index;
    int copies;
} last_child;

typedef struct {
    sg_tree *trees; /* those with the root A first */
    last_child *children;
    int count;
    int drifts;
    sg_forms independent[2]; /* without and with gradients */
} level;

static level levels[SG_MAX_TREE_NODES + 1];
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

/* Words of one length, as binary numbers with B for 1 and the leftmost letter highest. */
typedef struct {
    long *weights;
    int length;
} word_sum;

static void add_tree(level *made, word_sum *sum, char *name, long symmetry, last_child child) {
    sg_form form = {.name = name};
    for (int code = 0; code < 1 << sum->length; code++) {
        form.count += sum->weights[code] != 0;
    }
    sg_form_term *terms = SG_NEW(sg_form_term, form.count);
    sg_form_term *term = terms;
    for (int code = 0; code < 1 << sum->length; code++) {
        if (sum->weights[code] != 0) {
            for (int i = 0; i < sum->length; i++) {
                term->word.letters[i] = (char)('A' + (code >> (sum->length - 1 - i) & 1));
            }
            form.divisor += term++->weight = sum->weights[code];
            sum->weights[code] = 0;
        }
    }
    form.word = terms->word;
    form.terms = terms;
    made->trees = SG_RESIZE(sg_tree, made->trees, made->count + 1);
    made->children = SG_RESIZE(last_child, made->children, made->count + 1);
    made->trees[made->count] = (sg_tree){form, symmetry};
    made->children[made->count++] = child;
}

/* Adds every interleaving of two words, after the letters in `code`. */
static void shuffle(long *weights, int code, const char *left, const char *right, long weight) {
    if (*left == '\0' && *right == '\0') {
        weights[code] += weight;
    }
    if (*left != '\0') {
        shuffle(weights, 2 * code + (*left - 'A'), left + 1, right, weight);
    }
    if (*right != '\0') {
        shuffle(weights, 2 * code + (*right - 'A'), left, right + 1, weight);
    }
}

/* Below the root, the nodes of the child and those of the stock come in any interleaving. */
static void spell_graft(word_sum *sum, const sg_form *stock, const sg_form *child) {
    for (const sg_form_term *own = stock->terms; own < stock->terms + stock->count; own++) {
        for (int k = 0; k < child->count; k++) {
            shuffle(sum->weights, own->word.letters[0] - 'A', own->word.letters + 1,
                    child->terms[k].word.letters, own->weight * child->terms[k].weight);
        }
    }
}

static void graft(level *made, word_sum *sum, const sg_tree *stock, last_child child) {
    const sg_tree *added = &levels[child.nodes].trees[child.index];
    const char *name = stock->form.name;
    const int kept = (int)strlen(name) - 1;
    spell_graft(sum, &stock->form, &added->form);
    add_tree(made, sum,
             kept == 0 ? sg_format("%s(%s)", name, added->form.name)
                       : sg_format("%.*s,%s)", kept, name, added->form.name),
             stock->symmetry * added->symmetry * child.copies, child);
}

/* Children stand in ascending order, so each tree arises once: from the tree without its last. */
static void add_kick_trees(level *made, word_sum *sum, int child_nodes) {
    const level *stocks = &levels[sum->length - child_nodes];
    for (int stock = stocks->drifts; stock < stocks->count; stock++) {
        const last_child last = stocks->children[stock];
        const int first = last.nodes == child_nodes ? last.index : 0;
        for (int i = first; last.nodes <= child_nodes && i < levels[child_nodes].drifts; i++) {
            const bool is_copy = last.nodes == child_nodes && i == last.index;
            graft(made, sum, &stocks->trees[stock],
                  (last_child){child_nodes, i, is_copy ? last.copies + 1 : 1});
        }
    }
}

static void grow(int nodes) {
    level *made = &levels[nodes];
    word_sum sum = {SG_NEW(long, 1 << nodes), nodes};
    for (int letter = 0; nodes == 1 && letter < 2; letter++) {
        sum.weights[letter] = 1;
        add_tree(made, &sum, sg_format("%c", 'A' + letter), 1, (last_child){0});
    }
    for (int i = levels[nodes - 1].drifts; i < levels[nodes - 1].count; i++) {
        const sg_tree drift = levels[1].trees[0];
        graft(made, &sum, &drift, (last_child){nodes - 1, i, 1});
    }
    made->drifts = nodes == 1 ? 1 : made->count;
    for (int child_nodes = 1; child_nodes < nodes; child_nodes++) {
        add_kick_trees(made, &sum, child_nodes);
    }
    sg_free(sum.weights);
}

static level *level_of(int nodes) {
    for (int smaller = 1; smaller <= nodes; smaller++) {
        if (levels[smaller].count == 0) {
            grow(smaller);
        }
    }
    return &levels[nodes];
}

const sg_tree *sg_trees(int *count, int nodes) {
    pthread_mutex_lock(&mutex);
    const level *found = level_of(nodes);
    pthread_mutex_unlock(&mutex);
    *count = found->count;
    return found->trees;
}

/* A kernel's work goes with the words that it evaluates, so trees with few come first. */
static int compare_forms(const void *first_form, const void *second_form) {
    const sg_form *first = first_form;
    const sg_form *second = second_form;
    return first->count != second->count ? first->count - second->count
                                         : strcmp(first->name, second->name);
}

/* Trees with different numbers of kicks are independent of each other. */
static void choose_among(sg_forms *chosen, const level *all, const sg_lie_basis *basis, int kicks) {
    sg_forms candidates = {0};
    for (int i = 0; i < all->count; i++) {
        if (sg_word_count(&all->trees[i].form.word, 'B') == kicks) {
            sg_forms_add(&candidates, &all->trees[i].form);
        }
    }
    if (candidates.count == 0) {
        return;
    }
    qsort(candidates.items, (size_t)candidates.count, sizeof(sg_form), compare_forms);
    fmpq_mat_t values;
    sg_lie_init_values(values, basis, &candidates);
    int *pivots = SG_NEW(int, candidates.count);
    const int rank = sg_exact_pivots(pivots, values);
    for (int i = 0; i < rank; i++) {
        sg_forms_add(chosen, &candidates.items[pivots[i]]);
    }
    sg_free(pivots);
    fmpq_mat_clear(values);
    sg_forms_clear(&candidates);
}

typedef struct {
    sg_form_term *items;
    int count;
} term_list;

static void add_term(term_list *terms, const sg_form_term *term) {
    for (int i = 0; i < terms->count; i++) {
        if (strcmp(terms->items[i].word.letters, term->word.letters) == 0) {
            terms->items[i].weight += term->weight;
            return;
        }
    }
    terms->items = SG_RESIZE(sg_form_term, terms->items, terms->count + 1);
    terms->items[terms->count++] = *term;
}

/* Adds each way to read the rest of a word with C = [B,[A,B]] = 2 BAB - ABB - BBA. */
static void add_readings(term_list *terms, sg_form_term read, const char *rest) {
    const int length = sg_word_length(&read.word);
    if (*rest == '\0') {
        add_term(terms, &read);
        return;
    }
    read.word.letters[length] = *rest;
    add_readings(terms, read, rest + 1);
    const bool is_outer = strncmp(rest, "ABB", 3) == 0 || strncmp(rest, "BBA", 3) == 0;
    if (is_outer || strncmp(rest, "BAB", 3) == 0) {
        read.word.letters[length] = 'C';
        read.weight *= is_outer ? -1 : 2;
        add_readings(terms, read, rest + 3);
    }
}

static sg_form with_gradients(const sg_form *plain) {
    term_list terms = {0};
    for (int i = 0; i < plain->count; i++) {
        add_term(&terms, &(sg_form_term){plain->terms[i].word, 0});
    }
    for (int i = 0; i < plain->count; i++) {
        add_readings(&terms, (sg_form_term){.weight = plain->terms[i].weight},
                     plain->terms[i].word.letters);
    }
    sg_form form = *plain;
    form.terms = terms.items;
    form.count = 0;
    for (int i = 0; i < terms.count; i++) {
        if (i < plain->count || terms.items[i].weight != 0) {
            terms.items[form.count++] = terms.items[i];
        }
    }
    return form;
}

void sg_independent_trees(sg_forms *forms, int nodes, bool has_gradient) {
    pthread_mutex_lock(&mutex);
    level *found = level_of(nodes);
    sg_forms *plain = &found->independent[false];
    if (plain->count == 0) {
        sg_lie_basis basis;
        sg_lie_basis_init(&basis, 2, nodes);
        for (int kicks = 0; kicks <= nodes; kicks++) {
            choose_among(plain, found, &basis, kicks);
        }
        sg_lie_basis_clear(&basis);
    }
    for (int i = found->independent[true].count; has_gradient && i < plain->count; i++) {
        const sg_form form = with_gradients(&plain->items[i]);
        sg_forms_add(&found->independent[true], &form);
    }
    sg_forms_extend(forms, &found->independent[has_gradient]);
    pthread_mutex_unlock(&mutex);
}
