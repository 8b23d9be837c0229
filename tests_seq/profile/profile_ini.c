#include "tests_seq/profile/profile_ini.h"

#include "tests_seq/profile/search_path.h"

/* A stray semicolon must not turn a limit, or a key whose value could pass for C, into code. */
static const QcIniCode init_code = {
    .key = "init",
    .own_lines = "^(?:adapter|adapter_id|iref|test_vbat|test_vcc|luminance|cie_[xy]|"
                 "(?:idd|ibat|icc)(?:_sleep)?) *=|= *[0-9.,]+ *[mun]?[AV] *;",
};

QcIni *qc_profile_ini_parse(const char *name, const char *utf8, GError **error)
{
    return qc_ini_parse_with_code(name, utf8, &init_code, error);
}

QcIni *qc_profile_ini_open(const char *id_or_path, const char *encoding, GError **error)
{
    return qc_catalogue_open("modules", id_or_path, encoding, &init_code, error);
}
