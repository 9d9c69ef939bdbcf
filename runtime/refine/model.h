/* Equations with their linear relations solved exactly: real functions of the parts left free. */
#ifndef SG_RUNTIME_REFINE_MODEL_H
#define SG_RUNTIME_REFINE_MODEL_H

#include "scheme/equations/equations.h"

/* A part depends on an unknown with this weight. */
typedef struct {
    int part;
    int unknown;
    const fmpq *weight;
} sg_dependence;

typedef struct {
    const sg_equations *equations;
    int parts;
    int rows; /* the conditions */
    int unknowns;
    int *representatives; /* the part that each unknown is */
    sg_dependence *dependences;
    int dependence_count;

    fmpq_mat_t map;    /* part i = sum over j of map[i][j] * part j, plus map[i][parts] */
    sg_forms forms[2]; /* whose residuals are needed, of the scheme and of its pair */
    int *form_of[2];   /* each row */
} sg_ball_model;

/* Every part starts as an unknown. The equations must outlive the model. */
void sg_ball_model_init(sg_ball_model *model, const sg_equations *equations);
void sg_ball_model_clear(sg_ball_model *model);

/* Takes one unknown away for each independent relation. False if they contradict each other. */
bool sg_ball_model_impose(sg_ball_model *model, const sg_relations *relations);

/* All the numbers of the equations, at a point. */
void sg_ball_model_expand(acb_ptr numbers, const sg_ball_model *model, arb_srcptr point,
                          slong precision);

/* The point whose unknowns are the midpoints of the numbers' parts. */
void sg_ball_model_locate(arb_ptr point, const sg_ball_model *model, acb_srcptr numbers);

/* `jacobian` is NULL, or rows x unknowns, row-major. */
void sg_ball_model_evaluate(arb_ptr residuals, arb_ptr jacobian, const sg_ball_model *model,
                            arb_srcptr point, slong precision);

/* True only if every residual is surely below 2^-bits. */
bool sg_ball_model_residuals_are_below(const sg_ball_model *model, arb_srcptr point, slong bits,
                                       slong precision);

#endif
