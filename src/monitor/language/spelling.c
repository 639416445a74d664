#include "monitor/language/spelling.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_WORD = 40 };

static unsigned smaller(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static bool alike(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static bool starts_with(const char *word, const char *start)
{
    return strncmp(word, start, strlen(start)) == 0;
}

/* Insertions, deletions, changes and swaps of neighbours. */
static unsigned edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    unsigned cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (unsigned)(i + j);
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void spelling_offer(Spelling *spelling, const char *word)
{
    size_t typed_length = strlen(spelling->typed), length = strlen(word);
    if (typed_length > LONGEST_WORD || length > LONGEST_WORD)
        return;
    bool one_starts_other = smaller(typed_length, length) >= 3 &&
                            strncmp(spelling->typed, word, smaller(typed_length, length)) == 0;
    unsigned distance = one_starts_other ? 1 : edit_distance(spelling->typed, typed_length, word, length);
    if (distance <= 1 + (typed_length > 5) &&
        (!spelling->best || distance < spelling->distance ||
         (distance == spelling->distance && starts_with(word, spelling->typed) &&
          !starts_with(spelling->best, spelling->typed)))) {
        spelling->best = word;
        spelling->distance = distance;
    }
}

bool spelling_refuse(const Spelling *spelling, const char *kind, const char *hint, Error *error)
{
    if (spelling->best)
        return error_set(error, "there is no %s '%s'; did you mean '%s'?", kind, spelling->typed,
                         spelling->best);
    return error_set(error, "there is no %s '%s'; %s", kind, spelling->typed, hint);
}
