from propellers import compiled


def test_a_read_only_package_keeps_its_kernels_in_the_users_cache(tmp_path, monkeypatch):
    # Permissions do not bind root, but nobody can make a folder inside a file.
    (tmp_path / "package").touch()
    monkeypatch.setattr(compiled, "__file__", str(tmp_path / "package/compiled.py"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert compiled._cache_folder.__wrapped__().startswith(str(tmp_path / "cache/propellers"))
