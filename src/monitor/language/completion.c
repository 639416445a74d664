#include "monitor/language/completion.h"

#include <ctype.h>
#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

#include "monitor/language/command.h"
#include "monitor/language/variables.h"

typedef struct {
    const char *typed;
    Completions *completions;
} Gathering;

static void offer_with_ending(Gathering *gathering, const char *word, char ending)
{
    Completions *completions = gathering->completions;
    size_t typed_length = strlen(gathering->typed);
    char rest[FILE_PATH_SIZE], printable[FILE_PATH_SIZE];
    if (strncmp(word, gathering->typed, typed_length) != 0 ||
        strcmp(word, file_printable(word, printable, sizeof printable)) != 0)
        return;
    (void)snprintf(rest, sizeof rest, "%s%c", word + typed_length, ending);
    if (completions->count++ == 0)
        memcpy(completions->addition, rest, sizeof rest);
    size_t common = 0;
    while (rest[common] && rest[common] == completions->addition[common])
        common++;
    completions->addition[common] = '\0';
    size_t used = strlen(completions->list);
    if (used + strlen(word) + 3 < sizeof completions->list)
        (void)snprintf(completions->list + used, sizeof completions->list - used, "%s  ", word);
}

static void offer(void *gathering, const char *word)
{
    offer_with_ending(gathering, word, ' ');
}

static void offer_files(const char *typed, Completions *completions)
{
    char folder[FILE_PATH_SIZE];
    const char *slash = strrchr(typed, '/');
    (void)snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash + 1 - typed) : 0, typed);
    Gathering gathering = { slash ? slash + 1 : typed, completions };
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing)) != NULL;) {
        struct stat status;
        bool is_folder = fstatat(dirfd(listing), entry->d_name, &status, 0) == 0 && S_ISDIR(status.st_mode);
        if (entry->d_name[0] != '.' || gathering.typed[0] == '.')
            offer_with_ending(&gathering, entry->d_name, is_folder ? '/' : ' ');
    }
    if (listing)
        closedir(listing);
}

void completion_find(const Monitor *monitor, const char *line, Completions *completions)
{
    *completions = (Completions){ 0 };
    line += strspn(line, " ");
    const char *space = strrchr(line, ' '), *word = line + strlen(line);
    while (word > line && (isalnum((unsigned char)word[-1]) || word[-1] == '_' || word[-1] == '.'))
        word--;
    const Command *command = command_find(line);
    Gathering gathering = { word, completions };
    if (!space || (command && strcmp(command->name, "help") == 0)) {
        for (size_t i = 0; command_at(i); i++)
            offer(&gathering, command_at(i)->name);
    } else if (command && command->flags & COMMAND_TAKES_FILE) {
        offer_files(space + 1, completions);
    } else {
        variables_visit(monitor, offer, &gathering);
    }
}
