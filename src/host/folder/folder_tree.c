#include "host/folder/folder_tree.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ATTRIBUTE_HIDDEN = 2 };

Node *tree_create(const char *path, uint32_t id, Error *error)
{
    DIR *folder = opendir(path);
    char *real_path = folder ? realpath(path, NULL) : NULL;
    Node *root = real_path ? calloc(1, sizeof *root) : NULL;
    if (root) {
        *root = (Node){ .host_name = real_path, .id = id };
    } else {
        error_set(error, "%s", strerror(errno));
        error_name(error, path);
        free(real_path);
    }
    if (folder)
        closedir(folder);
    return root;
}

void tree_destroy(Node *root)
{
    if (!root)
        return;
    for (size_t i = 0; i < root->child_count; i++)
        tree_destroy(root->children[i]);
    free(root->children);
    free(root->host_name);
    free(root);
}

static bool is_inside(const Node *node, const char *path)
{
    while (node->parent)
        node = node->parent;
    size_t length = strlen(node->host_name);
    return length == 1 ||
           (strncmp(path, node->host_name, length) == 0 && (path[length] == '/' || path[length] == '\0'));
}

bool node_entry_path(const Node *node, char path[FILE_PATH_SIZE])
{
    Error error;
    char folder[FILE_PATH_SIZE];
    struct stat status;
    if (!node->parent)
        return file_join(node->host_name, ".", path, &error);
    return !node->retired && node_locate(node->parent, folder, &status) &&
           file_join(folder, node->host_name, path, &error);
}

/* Links are judged at every use, since a program can change where one leads by moving it. */
bool node_locate(const Node *node, char path[FILE_PATH_SIZE], struct stat *status)
{
    if (!node_entry_path(node, path) || lstat(path, status) != 0)
        return false;
    if (S_ISLNK(status->st_mode)) {
        char *target = realpath(path, NULL);
        bool usable = target && strlen(target) < FILE_PATH_SIZE && is_inside(node, target) &&
                      lstat(target, status) == 0;
        if (usable)
            memcpy(path, target, strlen(target) + 1);
        free(target);
        if (!usable)
            return false;
    }
    return S_ISREG(status->st_mode) || S_ISDIR(status->st_mode);
}

bool node_exists(const Node *node)
{
    char path[FILE_PATH_SIZE];
    struct stat status;
    return node_locate(node, path, &status);
}

bool node_is_folder(const Node *node)
{
    char path[FILE_PATH_SIZE];
    struct stat status;
    return node_locate(node, path, &status) && S_ISDIR(status.st_mode);
}

static Node *add_child(Node *folder, const char *host_name)
{
    if (folder->child_count == NODE_CHILD_LIMIT)
        return NULL;
    Node **children = realloc(folder->children, (folder->child_count + 1) * sizeof(Node *));
    if (!children)
        return NULL;
    folder->children = children;
    Node *node = malloc(sizeof *node);
    char *copy = strdup(host_name);
    if (!node || !copy) {
        free(node);
        free(copy);
        return NULL;
    }
    *node = (Node){
        .parent = folder,
        .host_name = copy,
        .attributes = host_name[0] == '.' ? ATTRIBUTE_HIDDEN : 0,
        .listed = true,
    };
    return children[folder->child_count++] = node;
}

static Node *with_short_name(const Node *folder, ShortName name)
{
    for (size_t i = 0; i < folder->child_count; i++)
        if (name_equal(folder->children[i]->name, name) && !folder->children[i]->retired)
            return folder->children[i];
    return NULL;
}

static bool claim_name(Node *node, ShortName name)
{
    Node *holder = with_short_name(node->parent, name);
    if (holder && holder->listed)
        return false;
    if (holder)
        holder->retired = true;
    node->name = name;
    node->id = name_hash(node->parent->id, name.bytes, sizeof name.bytes);
    return true;
}

/* Names that fit as they are choose first; then the others, cut as TOS would cut them. */
static void name_new_children(Node *folder, size_t first)
{
    for (int round = 0; round < 2; round++) {
        for (size_t i = first; i < folder->child_count; i++) {
            Node *node = folder->children[i];
            if (node->name.bytes[0])
                continue;
            char whole[NAME_HOST_SIZE], text[NAME_TEXT_SIZE];
            bool exact = name_from_host(node->host_name, whole);
            ShortName name = name_shorten(whole, false);
            name_text(name, text);
            if (round == 0 && (!exact || strcmp(text, whole) != 0))
                continue;
            bool named = claim_name(node, name);
            for (unsigned attempt = 0; round == 1 && !named; attempt++)
                named = claim_name(node, name_alternative(name, node->host_name, attempt));
        }
    }
}

static int ascii_upper_case(char character)
{
    return character >= 'a' && character <= 'z' ? character - 'a' + 'A' : (uint8_t)character;
}

/* Alphabetical, and the same in every locale. */
static int compare_names(const char *left, const char *right)
{
    size_t i = 0;
    while (left[i] && ascii_upper_case(left[i]) == ascii_upper_case(right[i]))
        i++;
    int order = ascii_upper_case(left[i]) - ascii_upper_case(right[i]);
    return order ? order : strcmp(left, right);
}

static int compare_entries(const struct dirent **left, const struct dirent **right)
{
    return compare_names((*left)->d_name, (*right)->d_name);
}

static int compare_name_with_entry(const void *name, const void *entry)
{
    return compare_names(name, (*(struct dirent *const *)entry)->d_name);
}

static int is_not_dots(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static void merge_entries(Node *folder, struct dirent **entries, size_t count, bool *known)
{
    size_t old_count = folder->child_count;
    for (size_t i = 0; i < old_count; i++) {
        Node *node = folder->children[i];
        struct dirent **found =
            bsearch(node->host_name, entries, count, sizeof(struct dirent *), compare_name_with_entry);
        node->listed = found && !node->retired;
        if (node->listed)
            known[found - entries] = true;
    }
    for (size_t i = 0; i < count; i++)
        if (!known[i])
            add_child(folder, entries[i]->d_name);
    name_new_children(folder, old_count);
}

void node_scan(Node *folder)
{
    char path[FILE_PATH_SIZE];
    struct stat status;
    struct dirent **entries;
    int count =
        node_locate(folder, path, &status) ? scandir(path, &entries, is_not_dots, compare_entries) : -1;
    if (count < 0)
        return;
    bool *known = count > 0 ? calloc((size_t)count, sizeof *known) : NULL;
    if (known)
        merge_entries(folder, entries, (size_t)count, known);
    free(known);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
}

static Node *with_long_name(const Node *folder, const char *name)
{
    for (size_t i = 0; i < folder->child_count; i++) {
        char whole[NAME_HOST_SIZE];
        name_from_host(folder->children[i]->host_name, whole);
        size_t at = 0;
        while (name[at] && name_upper_case(name[at]) == whole[at])
            at++;
        if (!name[at] && !whole[at] && node_exists(folder->children[i]))
            return folder->children[i];
    }
    return NULL;
}

Node *node_find(Node *folder, const char *name)
{
    ShortName short_name = name_shorten(name, false);
    char text[NAME_TEXT_SIZE];
    name_text(short_name, text);
    bool is_long = strlen(name) > strlen(text);
    Node *node = with_short_name(folder, short_name);
    if (!is_long && node && node_exists(node))
        return node;
    node_scan(folder);
    node = is_long ? with_long_name(folder, name) : NULL;
    if (!node)
        node = with_short_name(folder, short_name);
    return node && node_exists(node) ? node : NULL;
}

Node *node_reserve(Node *folder, const char *name)
{
    ShortName short_name = name_shorten(name, false);
    Node *node = with_short_name(folder, short_name);
    if (node)
        return node;
    char host_name[NAME_HOST_SIZE];
    name_to_host(short_name, host_name);
    node = add_child(folder, host_name);
    if (node)
        claim_name(node, short_name);
    return node;
}

Node *node_with_host_name(Node *folder, const char *host_name)
{
    node_scan(folder);
    for (size_t i = 0; i < folder->child_count; i++)
        if (folder->children[i]->listed && strcmp(folder->children[i]->host_name, host_name) == 0)
            return folder->children[i];
    return NULL;
}

Node *node_with_id(Node *root, uint32_t id)
{
    if (root->retired)
        return NULL;
    if (root->id == id)
        return root;
    for (size_t i = 0; i < root->child_count; i++) {
        Node *child = root->children[i];
        Node *found = child->child_count > 0 || child->id == id ? node_with_id(child, id) : NULL;
        if (found)
            return found;
    }
    return NULL;
}
