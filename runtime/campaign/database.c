#include "runtime/campaign/database.h"

#include "base/memory.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { APPLICATION_ID = 0x53504C47 /* "SPLG" */, BUSY_MILLISECONDS = 20000 };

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
    return SG_FAIL(error, SG_ENVIRONMENT, "cannot use %s: %s; it keeps what was last saved", path,
                   sqlite3_errstr(kind));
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

static int connect_to(sqlite3 **database, const char *path, int flags) {
    /* A leading "./" keeps a folder named "file:..." from being read as a URI. */
    char *plain = sg_format("%s%s", path[0] == '/' ? "" : "./", path);
    const int code = sqlite3_open_v2(plain, database, flags, NULL);
    sg_free(plain);
    if (code == SQLITE_OK) {
        sqlite3_busy_timeout(*database, BUSY_MILLISECONDS);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    }
    return code;
}

/* SQLite pads a last page that is cut short, and would not notice. The size is taken while the
 * statement holds its lock, so no writer is halfway. */
static int check_whole(sqlite3 *database, const char *path) {
    enum { SMALLEST_PAGE = 512 };
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(
        database,
        "SELECT quick_check = 'ok', page_size FROM pragma_quick_check(1), pragma_page_size", -1,
        &statement, NULL);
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

sg_status sg_database_open(sqlite3 **database, const char *path, sg_error *error) {
    *database = NULL;
    SG_TRY(check_header(path, error));
    /* Readers too may have to roll back what a killed search left half written. */
    int code = connect_to(database, path, SQLITE_OPEN_READWRITE);
    if (code == SQLITE_OK) {
        code = sqlite3_exec(*database, "BEGIN; SELECT count(*) FROM campaign", NULL, NULL, NULL);
    }
    if (code == SQLITE_OK) {
        code = check_whole(*database, path);
    }
    if (code == SQLITE_OK) {
        return SG_OK;
    }
    sqlite3_close(*database);
    *database = NULL;
    return sg_database_fail(code, path, error);
}

sg_status sg_database_create(const char *path, const sg_subject *subject, sg_error *error) {
    /* The journal of a killed campaign that was then deleted would be played into the new one. */
    char *journal = sg_format("%s-journal", path);
    unlink(journal);
    sg_free(journal);

    char *temporary = sg_format("%s.new", path);
    unlink(temporary);
    sqlite3 *database = NULL;
    int code = connect_to(&database, temporary, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    char *script = sqlite3_mprintf(
        "PRAGMA journal_mode = MEMORY; BEGIN; PRAGMA application_id = %d; PRAGMA user_version = %d;"
        "%s INSERT INTO campaign VALUES(%Q, %Q, %Q, %d, %d, %Q); COMMIT",
        APPLICATION_ID, subject->version, schema, subject->problem, subject->options,
        subject->parent, subject->coefficients, subject->variables, SG_VERSION);
    if (code == SQLITE_OK) {
        code = script != NULL ? sqlite3_exec(database, script, NULL, NULL, NULL) : SQLITE_NOMEM;
    }
    sqlite3_free(script);
    sqlite3_close(database);
    if (code == SQLITE_OK && rename(temporary, path) != 0) {
        code = SQLITE_IOERR;
    }
    unlink(temporary);
    sg_free(temporary);
    return code == SQLITE_OK
               ? SG_OK
               : SG_FAIL(error, SG_ENVIRONMENT, "cannot create %s: %s", path, sqlite3_errstr(code));
}
