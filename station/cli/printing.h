/* What a command puts on paper. */
#pragma once

#include "station/cli/cli.h"

/* To the end of the scope, words are in the language of --language, or else of the environment:
 * `g_auto(QcCliDocument) language = qc_cli_begin_document(cli);`. All else stays English. */
typedef QcCli *QcCliDocument;
QcCliDocument qc_cli_begin_document(QcCli *cli);
void qc_cli_end_document(QcCliDocument document);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(QcCliDocument, qc_cli_end_document, NULL)

/* For the frame: prints the labels that the station file asks for while a command runs, gives them
 * a moment at its end, and names those that are left on standard error. */
void qc_cli_start_labels(QcCli *cli);
void qc_cli_finish_labels(QcCli *cli);
