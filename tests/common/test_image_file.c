#include "common/image/image_file.h"
#include "tests/support/paths.h"

#include <zlib.h>

static QcImage *gradient(guint channels)
{
    QcImage *image = qc_image_new(37, 21, channels);
    for (guint i = 0; i < 37 * 21 * channels; i++)
        image->pixels[i] = i / channels % 37 * 4 + i / channels / 37 * 2 + i % channels * 20;
    return image;
}

static void assert_refused(const guint8 *data, gsize size, const char *words)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autoptr(GError) error = NULL;
    g_assert_null(qc_image_decode("a.png", bytes, &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_INPUT);
    g_assert_true(g_str_has_prefix(error->message, "a.png: "));
    g_assert_nonnull(strstr(error->message, words));
}

static void test_round_trips(void)
{
    for (guint channels = 1; channels <= 3; channels += 2) {
        g_autoptr(QcImage) image = gradient(channels);
        g_autoptr(GBytes) png = qc_image_encode_png(image);
        g_autoptr(GBytes) jpeg = qc_image_encode_jpeg(image, 95);
        g_autoptr(QcImage) exact = qc_image_decode("png", png, NULL);
        g_autoptr(QcImage) close = qc_image_decode("jpeg", jpeg, NULL);
        gsize size = (gsize)image->width * image->height * channels;
        g_assert_cmpmem(exact->pixels, exact->width * exact->height * exact->channels,
                        image->pixels, size);
        g_assert_cmpuint(close->channels, ==, channels);
        for (gsize i = 0; i < size; i++)
            g_assert_cmpint(abs(close->pixels[i] - image->pixels[i]), <=, 4);
    }
}

static void test_every_truncation_is_refused(void)
{
    g_autoptr(QcImage) image = gradient(3);
    GBytes *files[] = { qc_image_encode_png(image), qc_image_encode_jpeg(image, 90) };
    for (guint k = 0; k < G_N_ELEMENTS(files); k++) {
        for (gsize size = 2; size < g_bytes_get_size(files[k]); size++)
            assert_refused(g_bytes_get_data(files[k], NULL), size, "cut short");
        g_bytes_unref(files[k]);
    }
}

static void test_empty_and_foreign_files(void)
{
    assert_refused(NULL, 0, "empty");
    assert_refused((const guint8 *)"GIF89a......", 12, "not a PNG or JPEG");
}

static void test_oversized_header_is_refused(void)
{
    enum { HEADER = 12, WIDTH = 16, CHECKSUM = 29 };
    static const guint32 sizes[][2] = { { 16385, 1 }, { 8000, 8000 }, { 1000000000, 1000000000 } };
    g_autoptr(QcImage) image = gradient(1);
    gsize size = 0;
    g_autofree guint8 *png = g_bytes_unref_to_data(qc_image_encode_png(image), &size);
    for (guint k = 0; k < G_N_ELEMENTS(sizes); k++) {
        guint32 sides[2] = { GUINT32_TO_BE(sizes[k][0]), GUINT32_TO_BE(sizes[k][1]) };
        memcpy(png + WIDTH, sides, sizeof sides);
        guint32 checksum = crc32(0, png + HEADER, CHECKSUM - HEADER);
        checksum = GUINT32_TO_BE(checksum);
        memcpy(png + CHECKSUM, &checksum, sizeof checksum);
        assert_refused(png, size, "the limit is 50 megapixels");
    }
}

static void test_damage_gives_a_picture_or_an_error(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(QcImage) image = gradient(3);
    for (int round = 0; round < 400; round++) {
        gsize size = 0;
        guint8 *data = g_bytes_unref_to_data(
            round % 2 ? qc_image_encode_png(image) : qc_image_encode_jpeg(image, 90), &size);
        data[g_rand_int_range(random, 0, size)] ^= 1 << round / 2 % 8;
        g_autoptr(GBytes) bytes = g_bytes_new_take(data, size);
        g_autoptr(GError) error = NULL;
        g_autoptr(QcImage) decoded = qc_image_decode("damaged", bytes, &error);
        g_assert_true((decoded == NULL) == (error != NULL));
        /* PNG has checksums, so no damage to it goes unseen. */
        g_assert_true(round % 2 == 0 || decoded == NULL);
    }
}

static void test_missing_file_and_folder(void)
{
    g_autofree char *path = qc_test_scratch_file("absent.png", NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GError) error = NULL;
    g_assert_null(qc_image_load(path, &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_NOT_FOUND);
    g_clear_error(&error);
    g_assert_null(qc_image_load(folder, &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_INPUT);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/image-file/round-trips", test_round_trips);
    g_test_add_func("/image-file/every-truncation-is-refused", test_every_truncation_is_refused);
    g_test_add_func("/image-file/empty-and-foreign-files", test_empty_and_foreign_files);
    g_test_add_func("/image-file/oversized-header-is-refused", test_oversized_header_is_refused);
    g_test_add_func("/image-file/damage-gives-a-picture-or-an-error",
                    test_damage_gives_a_picture_or_an_error);
    g_test_add_func("/image-file/missing-file-and-folder", test_missing_file_and_folder);
    return g_test_run();
}
