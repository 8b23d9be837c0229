sources += files('image.c', 'image_file.c')
