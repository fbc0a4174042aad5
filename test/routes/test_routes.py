"""Each way to get the product, from the last commit, with no checkout or build folder left. See scripts/routes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import exact
import readme
from conftest import ROOT

CLEAN = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "LD_LIBRARY_PATH")}
CLEAN |= {"CMAKE_GENERATOR": "Ninja", "CMAKE_BUILD_PARALLEL_LEVEL": str(os.cpu_count())}
FLAGS = "--ring 1 --sampling-rate 150 --sound-speed 1500 --size 64 --spacing 0.02"


def shell(command, folder=None):
    done = subprocess.run(["bash", "-ec", command], cwd=folder, env=CLEAN, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def is_right(path):
    return exact.error(np.load(path).squeeze(), exact.image(exact.GAUSSIANS, (64, 64), 0.02)) < 1e-3


@pytest.fixture(autouse=True)
def folder_with_a_scan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("traces.npy", exact.waves(exact.GAUSSIANS, exact.ring(128), 0.01 * np.arange(300)))


def check_programs(folder):
    shell(f"{folder}/itkpat reconstruct traces.npy {FLAGS} -o first.npy -o image.vti")
    shell(
        f"{folder}/PhotoacousticReconstruction {FLAGS.replace('g-r', 'g_r').replace('d-s', 'd_s')} traces.npy second.npy"
    )
    assert is_right("first.npy") and is_right("second.npy")


def check_examples(prefix):
    shutil.copytree(ROOT / "examples", "examples")
    shell(f"cmake -S examples -B examples/build -DCMAKE_PREFIX_PATH={prefix} && cmake --build examples/build")
    assert "100% tests passed" in shell("ctest --test-dir examples/build")


def check_python(first):
    Path("job.py").write_text(f"""{first}
import itkpat, numpy
image = itkpat.reconstruct("traces.npy", ring=1, sampling_rate=150, sound_speed=1500, size=64, spacing=0.02, output=["a.vti", "a.nrrd"])
numpy.save("image.npy", image)
""")
    shell("rm -f image.npy && venv/bin/python job.py")
    assert is_right("image.npy")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    shell(f"git clone -q {ROOT} clone && cd clone && scripts/build", folder)
    shell("cmake --install build --prefix ../prefix && cpack --config build/CPackConfig.cmake -B ..", folder / "clone")
    shutil.rmtree(folder / "clone")
    return folder


def test_the_install_prefix(installed):
    check_programs(installed / "prefix/bin")
    check_examples(installed / "prefix")


def test_the_debian_package(installed):
    (package,) = installed.glob("*.deb")
    shell(f"dpkg-deb -x {package} root && apt-get install --simulate {package}")
    check_programs("root/usr/bin")
    check_examples(Path("root/usr").absolute())
    depends = {entry.split()[0] for entry in shell(f"dpkg-deb -f {package} Depends").split(",")}
    for line in shell("objdump -p root/usr/bin/itkpat | grep NEEDED").splitlines():
        assert depends & {owner.split(":")[0] for owner in shell(f"dpkg -S '*/{line.split()[1]}'").splitlines()}, line


def test_fetchcontent():
    shutil.copytree(ROOT / "examples", "examples")
    shutil.copytree(ROOT / "test/consumer", "test/consumer")
    revision = shell("git rev-parse HEAD", ROOT).strip()
    shell(
        f"cmake -S test/consumer -B build -DCMAKE_BUILD_TYPE=Release -DREPOSITORY=file://{ROOT} -DREVISION={revision}"
    )
    shell("cmake --build build && mv build/pipeline build/volume . && rm -r build")
    assert "came back as" in shell("./pipeline && ./volume") and Path("image.vti").exists()


def test_a_repaired_wheel_beside_pypis_itk_and_h5py():
    shell(
        f"{sys.executable} -m venv tools && tools/bin/pip install -q auditwheel build patchelf && git clone -q {ROOT} clone"
    )
    shell("PATH=$PWD/tools/bin:$PATH; python -m build clone && auditwheel repair clone/dist/*.whl && rm -rf clone")
    shell(f"{sys.executable} -m venv venv && venv/bin/pip install -q wheelhouse/*.whl itk-io h5py")
    check_programs("venv/bin")
    for library in shell("ldd venv/lib/*/site-packages/itkpat/_core*.so").splitlines():
        assert "site-packages" in library or not any(name in library for name in ("ITK", "vtk", "hdf5", "fftw"))
    others = "import h5py, itk, numpy; h5py.File('b.h5', 'w').close(); itk.imwrite(itk.image_from_array(numpy.eye(3, dtype='f')), 'b.nrrd')"
    check_python(others)
    check_python(f"import itkpat; itkpat.info('traces.npy'); {others}")
    shell("""venv/bin/python -c 'import itk, itkpat, numpy
image = itk.xarray_from_image(itk.imread("a.nrrd"))
traces = itkpat.simulate(image, ring=1, detector_count=128, samples=300, sampling_rate=150, sound_speed=1500)
numpy.save("again.npy", traces)'""")
    assert exact.error(np.load("again.npy"), np.load("traces.npy")) < 0.05  # the grid cuts off a source's flank


def test_pip_install_from_git():
    shell(f"{sys.executable} -m venv venv && venv/bin/pip install -q git+file://{ROOT}")
    check_programs("venv/bin")
    check_python("")


def test_the_readmes_pip_command():
    (command,) = [command for command in readme.commands() if command.startswith("pip")]
    shell(f"{sys.executable} -m venv venv && git clone -q {ROOT} clone")
    shell(f". venv/bin/activate && (cd clone && {command}) && rm -rf clone")
    check_python("import matplotlib")
