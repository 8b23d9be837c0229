# Compiles only. po/update refreshes the catalogues from the sources.
import('i18n').gettext('oledqc', languages: ['zh_CN'])
