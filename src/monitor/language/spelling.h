/* "Did you mean": finds the known word that is nearest to a mistyped one. */
#ifndef MONITOR_SPELLING_H
#define MONITOR_SPELLING_H

#include "base/error.h"

typedef struct {
    const char *typed;
    const char *best; /* NULL until one is near enough */
    unsigned distance;
} Spelling;

void spelling_offer(Spelling *spelling, const char *word);
/* Says that there is no such `kind` of thing, and suggests the best word, or else gives the hint. Returns
 * false. */
bool spelling_refuse(const Spelling *spelling, const char *kind, const char *hint, Error *error);

#endif
