/* What C and Fortran spread over several lines, and the cutter would not follow. */
#ifndef SG_SCHEME_TABLES_PROGRAM_TEXT_H
#define SG_SCHEME_TABLES_PROGRAM_TEXT_H

/* Blanks C's block comments, and turns "DATA A /0.5, 0.5/" into "A = 0.5, 0.5". Lines keep their
 * numbers. */
void sg_program_text_simplify(char *text);

#endif
