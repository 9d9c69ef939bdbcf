#include "runtime/campaign/database.h"

#include "base/file.h"
#include "base/memory.h"
#include "runtime/campaign/records.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    APPLICATION_ID = 0x53504C47 /* "SPLG" */,
    READ_BUSY_MILLISECONDS = 7000, /* for each attempt */
    WRITE_BUSY_MILLISECONDS = 250, /* short, since a writer that waits keeps new readers out */
    READ_ATTEMPTS = 3,
    RETRY_MICROSECONDS = 20000
};

/* Places in SQLite's header. */
enum { PAGE_SIZE_AT = 16, WAL_AT = 18, VERSION_AT = 60, APPLICATION_ID_AT = 68, HEADER = 100 };

/* What SQLite keeps beside a database: the two kinds of log, and the index of the second. */
enum { JOURNAL, WAL, WAL_INDEX, SIDE_FILES };
static const char *const suffixes[SIDE_FILES] = {"-journal", "-wal", "-shm"};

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

static sg_status status_of(int code, sqlite3 *database, const char *path, sg_error *error) {
    const int kind = code & 0xff;
    if (kind == SQLITE_OK) {
        return SG_OK;
    }
    if (kind == SQLITE_CORRUPT || kind == SQLITE_NOTADB) {
        return SG_FAIL(error, SG_INVALID,
                       "%s is truncated or damaged and was left as it is; restore it from a copy, "
                       "or use another folder",
                       path);
    }
    if (kind == SQLITE_BUSY) {
        return SG_FAIL(error, SG_ENVIRONMENT,
                       "another program has locked %s; end its transaction, and try again", path);
    }
    const bool has_details = database != NULL && sqlite3_extended_errcode(database) == code;
    const bool is_system = has_details && (kind == SQLITE_IOERR || kind == SQLITE_CANTOPEN);
    const int cause = is_system ? sqlite3_system_errno(database) : 0;
    return SG_FAIL(error, SG_ENVIRONMENT, "cannot use %s: SQLite %s reports \"%s\"%s%s", path,
                   sqlite3_libversion(),
                   has_details ? sqlite3_errmsg(database) : sqlite3_errstr(code),
                   cause != 0 ? ": " : "", cause != 0 ? strerror(cause) : "");
}

/* A NULL path is an empty database in memory. */
static int connect_to(sqlite3 **database, const char *path, int flags) {
    /* A leading "./" keeps a folder named "file:..." from being read as a URI. */
    char *name =
        path == NULL ? sg_strdup(":memory:") : sg_format("%s%s", path[0] == '/' ? "" : "./", path);
    const int code = sqlite3_open_v2(name, database, flags, NULL);
    sg_free(name);
    if (code == SQLITE_OK) {
        sqlite3_extended_result_codes(*database, 1);
        sqlite3_busy_timeout(*database, READ_BUSY_MILLISECONDS);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
        sqlite3_db_config(*database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    }
    return code;
}

/* Closing a descriptor of our own would release the locks of every connection in this process. */
static sqlite3_file *file_of(sqlite3 *database) {
    sqlite3_file *file = NULL;
    sqlite3_file_control(database, "main", SQLITE_FCNTL_FILE_POINTER, (void *)&file);
    return file;
}

/* Reads the first `most` bytes of the file as they are, and its size. */
static int read_bytes(sg_text *bytes, sqlite3_int64 *size, sqlite3 *database, sqlite3_int64 most) {
    sqlite3_file *file = file_of(database);
    int code = file->pMethods->xFileSize(file, size);
    char block[1 << 14];
    const sqlite3_int64 end = *size < most ? *size : most;
    for (sqlite3_int64 at = 0; code == SQLITE_OK && at < end; at += (int)sizeof block) {
        const int count = end - at < (int)sizeof block ? (int)(end - at) : (int)sizeof block;
        code = file->pMethods->xRead(file, block, count, at);
        sg_text_append(bytes, block, code == SQLITE_OK ? (size_t)count : 0);
    }
    return code;
}

static long big_endian(const char *bytes, int count) {
    long value = 0;
    for (int i = 0; i < count; i++) {
        value = value << 8 | (unsigned char)bytes[i];
    }
    return value;
}

static sg_status check_header(const sg_text *start, const char *path, sg_error *error) {
    static const char magic[] = "SQLite format 3";
    const char *header = sg_text_string(start);
    const bool is_sqlite =
        memcmp(header, magic, start->length < sizeof magic ? start->length : sizeof magic) == 0;
    if (is_sqlite && start->length < HEADER) {
        return status_of(SQLITE_CORRUPT, NULL, path, error);
    }
    if (!is_sqlite || big_endian(header + APPLICATION_ID_AT, 4) != APPLICATION_ID ||
        big_endian(header + VERSION_AT, 4) < 1) {
        return SG_FAIL(error, SG_INVALID,
                       "%s is not a splitgen campaign and was left as it is; use another folder",
                       path);
    }
    if (big_endian(header + VERSION_AT, 4) > SG_CAMPAIGN_FORMAT_VERSION) {
        return SG_FAIL(error, SG_INVALID,
                       "%s has campaign format version %ld, but splitgen " SG_VERSION
                       " reads up to version %d; use a newer splitgen",
                       path, big_endian(header + VERSION_AT, 4), SG_CAMPAIGN_FORMAT_VERSION);
    }
    return SG_OK;
}

/* SQLite pads a last page that is cut short, and would not notice. The size 1 stands for 65536. */
static bool has_whole_pages(const sg_text *header, sqlite3_int64 size) {
    const long page = big_endian(header->bytes + PAGE_SIZE_AT, 2);
    return page > 0 && size % (page == 1 ? 65536 : page) == 0;
}

/* SQLITE_CORRUPT if the answer to the query is no. It may use the schema as its parameter. */
static int require(sqlite3 *database, const char *query) {
    sqlite3_stmt *row = NULL;
    int code = sqlite3_prepare_v2(database, query, -1, &row, NULL);
    if (code == SQLITE_OK) {
        sqlite3_bind_text(row, 1, schema, -1, NULL);
        code = sqlite3_step(row);
    }
    if (code == SQLITE_ROW) {
        code = sqlite3_column_int(row, 0) == 1 ? SQLITE_OK : SQLITE_CORRUPT;
    }
    sqlite3_finalize(row);
    return code;
}

/* From a database in memory, so that a failing disk cannot pass for damage. It takes the full
 * check, since the quick one does not compare indexes with their tables. */
static sg_status read_checked(sg_campaign *campaign, sqlite3 *memory, const char *path,
                              sg_error *error) {
    int code = require(memory, "SELECT integrity_check = 'ok' FROM pragma_integrity_check");
    code = code == SQLITE_OK ? sg_records_read(campaign, memory) : code;
    sg_status status = status_of(code, memory, path, error);
    /* A query that is refused shows damage only if the tables are not ours. */
    if ((code & 0xff) == SQLITE_ERROR &&
        require(memory, "SELECT count(*) = 4 FROM sqlite_master WHERE instr(?, sql || ';')") ==
            SQLITE_CORRUPT) {
        status = status_of(SQLITE_CORRUPT, NULL, path, error);
    }
    if (status != SG_OK) {
        sg_campaign_clear(campaign);
    }
    return status;
}

static sg_status read_image(sg_campaign *campaign, sg_text *image, const char *path,
                            sg_error *error) {
    SG_TRY(check_header(image, path, error));
    const sqlite3_int64 size = (sqlite3_int64)image->length;
    memset(image->bytes + WAL_AT, 1, 2); /* in memory there is no WAL mode */
    sqlite3 *memory = NULL;
    int code = has_whole_pages(image, size) ? connect_to(&memory, NULL, SQLITE_OPEN_READWRITE)
                                            : SQLITE_CORRUPT;
    if (code == SQLITE_OK) {
        code = sqlite3_deserialize(memory, "main", (unsigned char *)image->bytes, size, size,
                                   SQLITE_DESERIALIZE_READONLY);
    }
    const sg_status status = code == SQLITE_OK ? read_checked(campaign, memory, path, error)
                                               : status_of(code, memory, path, error);
    sqlite3_close(memory);
    return status;
}

sg_status sg_database_read_whole(sg_campaign *campaign, const char *path, sg_error *error) {
    sg_text image = {0};
    const sg_status status = sg_file_read(&image, path, SIZE_MAX, error) == SG_OK
                                 ? read_image(campaign, &image, path, error)
                                 : SG_ENVIRONMENT;
    sg_text_clear(&image);
    return status;
}

static char *side_path(sqlite3 *file, int kind) {
    return sg_format("%s%s", sqlite3_db_filename(file, "main"), suffixes[kind]);
}

static bool has_side_file(sqlite3 *file, int kind) {
    char *path = side_path(file, kind);
    const bool exists = sg_path_exists(path);
    sg_free(path);
    return exists;
}

/* The only time for which a reader holds a lock. */
static int copy_pages(sqlite3 *memory, sqlite3 *file) {
    sqlite3_backup *backup = sqlite3_backup_init(memory, "main", file, "main");
    if (backup == NULL) {
        return sqlite3_errcode(memory);
    }
    int code = sqlite3_backup_step(backup, -1);
    sqlite3_backup_finish(backup);
    sg_text header = {0};
    sqlite3_int64 size = 0;
    code = code == SQLITE_DONE ? read_bytes(&header, &size, file, HEADER) : code;
    if (code == SQLITE_OK && (size < HEADER || !has_whole_pages(&header, size))) {
        code = SQLITE_CORRUPT;
    }
    sg_text_clear(&header);
    return code;
}

static sg_status duplicate(const char *target, sqlite3 *file, const char *path, sg_error *error) {
    sg_status status = SG_OK;
    for (int kind = JOURNAL; kind <= WAL && status == SG_OK; kind++) {
        char *paths[] = {side_path(file, kind), sg_format("%s%s", target, suffixes[kind])};
        sg_text log = {0};
        if (sg_path_exists(paths[0])) {
            status = sg_file_read(&log, paths[0], SIZE_MAX, error);
            status = status == SG_OK ? sg_file_write(paths[1], &log, error) : status;
        }
        sg_text_clear(&log);
        sg_free(paths[0]);
        sg_free(paths[1]);
    }
    SG_TRY(status);
    sg_text image = {0};
    sqlite3_int64 size = 0;
    status = status_of(read_bytes(&image, &size, file, INT64_MAX), NULL, path, error);
    status = status == SG_OK ? sg_file_write(target, &image, error) : status;
    sg_text_clear(&image);
    return status;
}

/* Playing back a log takes writing, which a reader leaves to a duplicate. The folder may be
 * read-only, or the log may be that of a live writer on a machine whose locks do not reach here. */
static sg_status copy_recovered(sqlite3 *memory, sqlite3 *file, const char *path, sg_error *error) {
    char *folder = NULL;
    if (sg_scratch_make(&folder, NULL, error) != SG_OK) {
        return SG_ENVIRONMENT;
    }
    char *target = sg_format("%s/campaign.db", folder);
    sg_status status = duplicate(target, file, path, error) == SG_OK ? SG_OK : SG_ENVIRONMENT;
    sqlite3 *copy = NULL;
    if (status == SG_OK) {
        const int code = connect_to(&copy, target, SQLITE_OPEN_READWRITE);
        status = status_of(code == SQLITE_OK ? copy_pages(memory, copy) : code, NULL, path, error);
    }
    sqlite3_close(copy);
    sg_scratch_remove(folder);
    sg_free(target);
    sg_free(folder);
    return status;
}

static sg_status read_with_logs(sg_campaign *campaign, sqlite3 *file, const char *path,
                                sg_error *error) {
    sqlite3 *memory = NULL;
    int code = connect_to(&memory, NULL, SQLITE_OPEN_READWRITE);
    code = code == SQLITE_OK ? copy_pages(memory, file) : code;
    const bool needs_writing = (code & 0xff) == SQLITE_READONLY || (code & 0xff) == SQLITE_CANTOPEN;
    sg_status status = needs_writing ? copy_recovered(memory, file, path, error)
                                     : status_of(code, NULL, path, error);
    status = status == SG_OK ? read_checked(campaign, memory, path, error) : status;
    sqlite3_close(memory);
    return status;
}

/* Earlier releases saved by replacing the file, which parted it from a client's logs. Such a stale
 * log shows as a WAL beside a file that is not in WAL mode, or by spoiling a file that is whole
 * without it. A file in WAL mode that has no WAL is read alone too, or reading would leave one. */
static sg_status read_file(sg_campaign *campaign, bool *has_stale_logs, sqlite3 *file,
                           const char *path, sg_error *error) {
    const bool has_wal = has_side_file(file, WAL);
    const bool has_logs = has_wal || has_side_file(file, JOURNAL);
    sg_text bytes = {0};
    sqlite3_int64 size = 0;
    sg_status status = status_of(read_bytes(&bytes, &size, file, HEADER), NULL, path, error);
    status = status == SG_OK ? check_header(&bytes, path, error) : status;
    const bool is_in_wal_mode = bytes.length > WAL_AT && bytes.bytes[WAL_AT] == 2;
    sg_text_clear(&bytes);
    SG_TRY(status);
    if (has_wal == is_in_wal_mode) {
        status = read_with_logs(campaign, file, path, error);
        if (status != SG_INVALID || !has_logs) {
            return status;
        }
    }
    status = status_of(read_bytes(&bytes, &size, file, INT64_MAX), NULL, path, error);
    status = status == SG_OK ? read_image(campaign, &bytes, path, error) : status;
    sg_text_clear(&bytes);
    *has_stale_logs = status == SG_OK && has_logs;
    return status;
}

/* Without a lock, a reader can meet a save or a recovery halfway. Such failures do not last. */
static sg_status read_patiently(sg_campaign *campaign, bool *has_stale_logs, const char *path,
                                sg_error *error) {
    for (int attempt = 1;; attempt++) {
        sqlite3 *file = NULL;
        const int code = connect_to(&file, path, SQLITE_OPEN_READONLY);
        const sg_status status = code == SQLITE_OK
                                     ? read_file(campaign, has_stale_logs, file, path, error)
                                     : status_of(code, file, path, error);
        sqlite3_close(file);
        if (status == SG_OK || attempt == READ_ATTEMPTS) {
            return status;
        }
        usleep(RETRY_MICROSECONDS);
    }
}

sg_status sg_database_read(sg_campaign *campaign, const char *path, sg_error *error) {
    bool has_stale_logs = false;
    return read_patiently(campaign, &has_stale_logs, path, error);
}

/* The first transaction would play them into the file. The exclusive lock proves that no
 * connection to this file uses them. */
static sg_status set_logs_aside(sqlite3 *database, const char *path, sg_error *error) {
    sqlite3_file *file = file_of(database);
    int code = file->pMethods->xLock(file, SQLITE_LOCK_SHARED);
    code = code == SQLITE_OK ? file->pMethods->xLock(file, SQLITE_LOCK_EXCLUSIVE) : code;
    sg_status status =
        code == SQLITE_BUSY
            ? SG_FAIL(error, SG_ENVIRONMENT,
                      "another program has %s open, with a log that does not fit the campaign; "
                      "close that program, and try again",
                      path)
            : status_of(code, NULL, path, error);
    for (int kind = 0; kind < SIDE_FILES && status == SG_OK; kind++) {
        char *log = side_path(database, kind);
        char *aside = sg_format("%s.stale", log);
        if (rename(log, aside) != 0 && errno != ENOENT) {
            status = SG_FAIL(error, SG_ENVIRONMENT, "cannot rename %s: %s", log, strerror(errno));
        }
        sg_free(aside);
        sg_free(log);
    }
    file->pMethods->xUnlock(file, SQLITE_LOCK_NONE);
    return status;
}

sg_status sg_database_open(sqlite3 **database, sg_campaign *campaign, const char *path,
                           sg_error *error) {
    bool has_stale_logs = false;
    SG_TRY(read_patiently(campaign, &has_stale_logs, path, error));
    if (access(path, W_OK) != 0) { /* SQLite would open it read-only */
        return SG_FAIL(error, SG_ENVIRONMENT, "cannot write %s: %s", path, strerror(errno));
    }
    const int code = connect_to(database, path, SQLITE_OPEN_READWRITE);
    SG_TRY(status_of(code, *database, path, error));
    sqlite3_busy_timeout(*database, WRITE_BUSY_MILLISECONDS);
    return has_stale_logs ? set_logs_aside(*database, path, error) : SG_OK;
}

sg_status sg_database_write(sqlite3 *database, const sg_campaign *campaign, const char *path,
                            sg_error *error) {
    int code = sqlite3_exec(database, "BEGIN EXCLUSIVE", NULL, NULL, NULL);
    for (int i = 0; i < campaign->stream_count && code == SQLITE_OK; i++) {
        code = sg_records_write(database, &campaign->streams[i], &campaign->spec);
    }
    code = code == SQLITE_OK ? sqlite3_exec(database, "COMMIT", NULL, NULL, NULL) : code;
    if (code == SQLITE_OK) {
        return SG_OK;
    }
    /* The file was whole when it was opened, and SQLite calls some failed reads corrupt. */
    status_of((code & 0xff) == SQLITE_CORRUPT ? SQLITE_IOERR : code, database, path, error);
    sqlite3_exec(database, "ROLLBACK", NULL, NULL, NULL);
    return (code & 0xff) == SQLITE_BUSY ? SG_NEGATIVE : SG_ENVIRONMENT;
}

sg_status sg_database_create(const char *path, const sg_campaign *campaign, sg_error *error) {
    /* The logs of a campaign that was deleted would be played into the new one. */
    for (int kind = 0; kind < SIDE_FILES; kind++) {
        char *log = sg_format("%s%s", path, suffixes[kind]);
        unlink(log);
        sg_free(log);
    }
    const sg_campaign_spec *spec = &campaign->spec;
    sqlite3 *memory = NULL;
    int code = connect_to(&memory, NULL, SQLITE_OPEN_READWRITE);
    char *script =
        sqlite3_mprintf("PRAGMA application_id = %d; PRAGMA user_version = %d;"
                        "%s INSERT INTO campaign VALUES(%Q, %Q, %Q, %d, %d, %Q)",
                        APPLICATION_ID, spec->version, schema, spec->problem, spec->options,
                        spec->parent, spec->coefficients, spec->variables, SG_VERSION);
    if (code == SQLITE_OK) {
        code = script != NULL ? sqlite3_exec(memory, script, NULL, NULL, NULL) : SQLITE_NOMEM;
    }
    sg_status status = status_of(code, memory, path, error);
    status = status == SG_OK ? sg_database_write(memory, campaign, path, error) : status;
    if (status == SG_OK) {
        sqlite3_int64 size = 0;
        char *bytes = (char *)sqlite3_serialize(memory, "main", &size, 0);
        const sg_text image = {.bytes = bytes, .length = (size_t)size};
        status = bytes != NULL ? sg_file_write(path, &image, error)
                               : status_of(SQLITE_NOMEM, NULL, path, error);
        sqlite3_free(bytes);
    }
    sqlite3_free(script);
    sqlite3_close(memory);
    return status == SG_OK ? SG_OK : SG_ENVIRONMENT;
}
