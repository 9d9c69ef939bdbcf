/* Made by: {{command}}
 *
 * Describes the kernel to splitgen's runtime. Searches that need other rows than {{prefix}}_batch has
 * find them here, computed in the way that kernel.c explains. */
#include "kernel.h"

#include <splitgen/kernel.h>
{{^has_sweeps}}

{{/has_sweeps}}
{{#has_sweeps}}
{{>kernel/prelude.c}}
{{/has_sweeps}}
{{programs}}static const splitgen_program programs[] = {
{{program_table}}};

static const splitgen_hosted_program hosted_programs[] = {
{{hosted_table}}};

const splitgen_kernel {{prefix}}_descriptor = {
    .version = {{descriptor_version}},
    .problem = "{{problem}}",
    .unknowns = {{PREFIX}}_UNKNOWNS,
    .lanes = {{PREFIX}}_LANES,
    .program_count = sizeof programs / sizeof programs[0],
    .programs = programs,
    .hosted_programs = hosted_programs};
