/* What `inspect` and `compare` share: the output. */
#pragma once

#include "station/cli/cli.h"
#include "tests_seq/optics/analysis.h"
#include "tests_seq/profile/profile.h"

typedef struct {
    const QcProfile *profile;
    const QcAnalysis *analysis;
    double analysis_ms;
    gboolean compared; /* by `compare`, which counts mismatched pixels */
    /* Where to write the evidence, or NULL; @picture is the one to annotate. */
    const char *annotated_path, *map_path, *glass_path;
    const QcImage *picture, *glass;
} QcPictureVerdict;

/* Writes the evidence, prints the verdict and returns its exit status. Where dirt leaves no
 * verdict it sets @error too. */
QcExit qc_picture_verdict_show(QcCli *cli, const QcPictureVerdict *verdict, GError **error);
