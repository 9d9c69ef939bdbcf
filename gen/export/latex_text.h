/* Users' text for LaTeX. */
#ifndef SG_GEN_EXPORT_LATEX_TEXT_H
#define SG_GEN_EXPORT_LATEX_TEXT_H

#include "base/text.h"

/* Appends the text in ASCII that needs no package, and with places to break a long word. Returns
 * how many characters it prints, which a limit keeps to a part of a page. */
int sg_latex_add_text(sg_text *text, const char *string);

#endif
