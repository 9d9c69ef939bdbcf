#include "runtime/campaign/database.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/scratch.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    APPLICATION_ID = 0x53504C47 /* "SPLG" */,
    BUSY_MILLISECONDS = 20000,
    READ_ATTEMPTS = 3,
    RETRY_MICROSECONDS = 20000
};

/* docs/campaigns.md explains the columns. */
static const char schema[] =
    "CREATE TABLE campaign(problem TEXT NOT NULL, options TEXT NOT NULL, parent TEXT NOT NULL,"
    " coefficients INTEGER NOT NULL, variables INTEGER NOT NULL, program_version TEXT NOT NULL);"
    "CREATE TABLE streams(name TEXT PRIMARY KEY, starts INTEGER NOT NULL,"
    " improved_at INTEGER NOT NULL, next_island INTEGER NOT NULL, program_version TEXT NOT NULL);"
    "CREATE TABLE islands(stream TEXT NOT NULL, number INTEGER NOT NULL, state BLOB NOT NULL,"
    " checksum INTEGER NOT NULL, PRIMARY KEY(stream, number));"
    "CREATE TABLE schemes(stream TEXT NOT NULL, key INTEGER NOT NULL,"
    " first_start INTEGER NOT NULL, hits INTEGER NOT NULL, islands INTEGER NOT NULL,"
    " objective REAL NOT NULL, coefficients BLOB NOT NULL, checksum INTEGER NOT NULL,"
    " PRIMARY KEY(stream, key));";

sg_status sg_database_fail(int code, const char *path, sg_error *error) {
    const int kind = code & 0xff;
    if (kind == SQLITE_CORRUPT || kind == SQLITE_NOTADB || kind == SQLITE_ERROR ||
        kind == SQLITE_TOOBIG) {
        return SG_FAIL(error, SG_INVALID,
                       "%s is truncated or damaged and was left as it is; restore it from a copy, "
                       "or use another folder",
                       path);
    }
    return SG_FAIL(error, SG_ENVIRONMENT, "cannot use %s: %s", path, sqlite3_errstr(kind));
}

static long big_endian(const unsigned char *bytes) {
    return (long)bytes[0] << 24 | (long)bytes[1] << 16 | (long)bytes[2] << 8 | bytes[3];
}

/* Before SQLite sees the file, because it would roll back or checkpoint somebody else's. */
static sg_status check_header(const char *path, sg_error *error) {
    enum { USER_VERSION_AT = 60, APPLICATION_ID_AT = 68, HEADER_BYTES = 100 };
    static const char magic[] = "SQLite format 3";
    FILE *file = fopen(path, "rbe");
    if (file == NULL) {
        return SG_FAIL(error, SG_ENVIRONMENT, "cannot read %s: %s", path, strerror(errno));
    }
    unsigned char header[HEADER_BYTES] = {0};
    const size_t length = fread(header, 1, sizeof header, file);
    fclose(file);
    const bool is_sqlite =
        memcmp(header, magic, length < sizeof magic ? length : sizeof magic) == 0;
    if (is_sqlite && length < sizeof header) {
        return sg_database_fail(SQLITE_CORRUPT, path, error);
    }
    const long version = big_endian(header + USER_VERSION_AT);
    if (!is_sqlite || big_endian(header + APPLICATION_ID_AT) != APPLICATION_ID || version < 1) {
        return SG_FAIL(error, SG_INVALID,
                       "%s is not a splitgen campaign and was left as it is; use another folder",
                       path);
    }
    if (version > SG_CAMPAIGN_FORMAT_VERSION) {
        return SG_FAIL(error, SG_INVALID,
                       "%s has campaign format version %ld, but splitgen " SG_VERSION
                       " reads up to version %d; use a newer splitgen",
                       path, version, SG_CAMPAIGN_FORMAT_VERSION);
    }
    return SG_OK;
}

static int connect_to(sqlite3 **database, const char *name, int flags) {
    const int code = sqlite3_open_v2(name, database, flags, NULL);
    if (code == SQLITE_OK) {
        sqlite3_extended_result_codes(*database, 1);
        sqlite3_busy_timeout(*database, BUSY_MILLISECONDS);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    }
    return code;
}

/* The full check, since the quick one does not compare indexes with their tables. SQLite pads a
 * last page that is cut short, and would not notice. */
static int check_whole(sqlite3 *database, const char *path) {
    enum { SMALLEST_PAGE = 512 };
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(
        database,
        "SELECT integrity_check = 'ok', page_size FROM pragma_integrity_check, pragma_page_size",
        -1, &statement, NULL);
    if (code == SQLITE_OK) {
        code = sqlite3_step(statement);
    }
    struct stat file;
    if (code == SQLITE_ROW) {
        const int page = sqlite3_column_int(statement, 1);
        const bool is_whole = sqlite3_column_int(statement, 0) == 1 && page >= SMALLEST_PAGE &&
                              stat(path, &file) == 0 && file.st_size % page == 0;
        code = is_whole ? SQLITE_OK : SQLITE_CORRUPT;
    }
    sqlite3_finalize(statement);
    return code;
}

static int copy_pages(sqlite3 *copy, sqlite3 *original) {
    sqlite3_backup *backup = sqlite3_backup_init(copy, "main", original, "main");
    if (backup == NULL) {
        return sqlite3_errcode(copy);
    }
    const int code = sqlite3_backup_step(backup, -1);
    sqlite3_backup_finish(backup);
    return code == SQLITE_DONE ? SQLITE_OK : code;
}

static int copy_from(sqlite3 *copy, const char *path, int flags) {
    /* A leading "./" keeps a folder named "file:..." from being read as a URI. */
    char *plain = sg_format("%s%s", path[0] == '/' ? "" : "./", path);
    sqlite3 *file = NULL;
    int code = connect_to(&file, plain, flags);
    if (code == SQLITE_OK) {
        code = sqlite3_exec(file, "BEGIN; SELECT count(*) FROM campaign", NULL, NULL, NULL);
    }
    if (code == SQLITE_OK) {
        code = check_whole(file, path);
    }
    if (code == SQLITE_OK) {
        code = copy_pages(copy, file);
    }
    sqlite3_close(file);
    sg_free(plain);
    return code;
}

static bool duplicate(const char *target, const char *source, const char *suffix) {
    char *paths[] = {sg_format("%s%s", source, suffix), sg_format("%s%s", target, suffix)};
    sg_text content = {0};
    sg_error ignored;
    const bool is_done = sg_file_read(&content, paths[0], SIZE_MAX, &ignored) == SG_OK &&
                         sg_file_write(paths[1], &content, &ignored) == SG_OK;
    sg_text_clear(&content);
    sg_free(paths[0]);
    sg_free(paths[1]);
    return is_done;
}

/* A program that writes in place, as release 0.1.0 did, has been killed halfway; or it is at work
 * on a machine whose locks do not reach this one. So its journal is played back in a duplicate. */
static int copy_from_before_journal(sqlite3 *copy, const char *path) {
    char *folder = NULL;
    sg_error ignored;
    if (sg_scratch_make(&folder, NULL, &ignored) != SG_OK) {
        return SQLITE_CANTOPEN;
    }
    char *twin = sg_format("%s/campaign.db", folder);
    const int code = duplicate(twin, path, "") && duplicate(twin, path, "-journal")
                         ? copy_from(copy, twin, SQLITE_OPEN_READWRITE)
                         : SQLITE_CANTOPEN;
    sg_scratch_remove(folder);
    sg_free(twin);
    sg_free(folder);
    return code;
}

static int load(sqlite3 **database, const char *path, bool is_writer) {
    int code = connect_to(database, ":memory:", SQLITE_OPEN_READWRITE);
    if (code == SQLITE_OK) {
        code = copy_from(*database, path, is_writer ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY);
    }
    if (code == SQLITE_READONLY_ROLLBACK) {
        code = copy_from_before_journal(*database, path);
    }
    if (code != SQLITE_OK) {
        sqlite3_close(*database);
        *database = NULL;
    }
    return code;
}

/* Over a network, a file that is replaced while it is read gives errors that do not last. */
sg_status sg_database_load(sqlite3 **database, const char *path, bool is_writer, sg_error *error) {
    *database = NULL;
    SG_TRY(check_header(path, error));
    int code = load(database, path, is_writer);
    for (int i = 1; i < READ_ATTEMPTS && code != SQLITE_OK && code != SQLITE_BUSY; i++) {
        usleep(RETRY_MICROSECONDS);
        code = load(database, path, is_writer);
    }
    return code == SQLITE_OK ? SG_OK : sg_database_fail(code, path, error);
}

sg_status sg_database_save(sqlite3 *database, const char *path, sg_error *error) {
    sqlite3_int64 length = 0;
    unsigned char *bytes = sqlite3_serialize(database, "main", &length, 0);
    if (bytes == NULL) {
        return sg_database_fail(SQLITE_NOMEM, path, error);
    }
    const sg_text content = {.bytes = (char *)bytes, .length = (size_t)length};
    const sg_status status = sg_file_write(path, &content, error);
    sqlite3_free(bytes);
    return status == SG_OK ? SG_OK : SG_ENVIRONMENT;
}

sg_status sg_database_create(const char *path, const sg_subject *subject, sg_error *error) {
    /* The journal of a killed campaign that was then deleted would be played into the new one. */
    char *journal = sg_format("%s-journal", path);
    unlink(journal);
    sg_free(journal);

    sqlite3 *database = NULL;
    int code = connect_to(&database, ":memory:", SQLITE_OPEN_READWRITE);
    char *script = sqlite3_mprintf("PRAGMA application_id = %d; PRAGMA user_version = %d;"
                                   "%s INSERT INTO campaign VALUES(%Q, %Q, %Q, %d, %d, %Q)",
                                   APPLICATION_ID, subject->version, schema, subject->problem,
                                   subject->options, subject->parent, subject->coefficients,
                                   subject->variables, SG_VERSION);
    if (code == SQLITE_OK) {
        code = script != NULL ? sqlite3_exec(database, script, NULL, NULL, NULL) : SQLITE_NOMEM;
    }
    const sg_status status =
        code == SQLITE_OK
            ? sg_database_save(database, path, error)
            : SG_FAIL(error, SG_ENVIRONMENT, "cannot create %s: %s", path, sqlite3_errstr(code));
    sqlite3_free(script);
    sqlite3_close(database);
    return status;
}
