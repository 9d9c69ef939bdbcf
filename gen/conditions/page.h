/* The text around the polynomials: templates/conditions/, filled in. */
#ifndef SG_GEN_CONDITIONS_PAGE_H
#define SG_GEN_CONDITIONS_PAGE_H

#include "gen/conditions/expansion.h"
#include "gen/conditions/formats.h"

/* Stands where a list of polynomials goes. */
#define SG_LIST_MARK "\f"

sg_status sg_page_render(sg_text *page, const sg_expansion *expansion, sg_conditions_format format,
                         sg_error *error);

#endif
