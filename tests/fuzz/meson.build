test('test_fuzz_corpus',
  executable('test_fuzz_corpus', 'replay.c', 'targets.c', dependencies: core, link_with: support),
  protocol: 'tap', env: {'G_TEST_SRCDIR': meson.project_source_root()})

# Built by scripts/fuzz.
if cc.get_id() == 'clang'
  executable('fuzzer', 'fuzzer.c', 'targets.c', dependencies: core, link_with: support,
    link_args: '-fsanitize=fuzzer', build_by_default: false)
endif
