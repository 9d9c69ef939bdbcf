/* Folders of the source tree that are built into the program (cmake/embed.cmake). */
#ifndef SG_BASE_EMBEDDED_H
#define SG_BASE_EMBEDDED_H

typedef struct {
    const char *path; /* relative to its folder; NULL ends the list, which is sorted by path */
    const char *content;
} sg_embedded_file;

extern const sg_embedded_file sg_embedded_templates[];
extern const sg_embedded_file sg_embedded_catalog[];
extern const sg_embedded_file sg_embedded_include[];

/* NULL if the folder has no such file. */
const char *sg_embedded_find(const sg_embedded_file *folder, const char *path);

#endif
