"""Runs the wrapped classes against closed forms. scripts/wrap calls it, with test/ on the path for those."""

import tempfile
from pathlib import Path

import numpy as np

import exact
import itk

Plane, Volume = itk.Image[itk.F, 2], itk.Image[itk.F, 3]
Enums = itk.PhotoacousticEnums
STEP = 0.01  # mm between samples; at 1000 m/s also microseconds


def wave_data(gaussians, positions, wave):
    traces = itk.image_from_array(exact.waves(gaussians, positions, STEP * np.arange(300), wave).astype(np.float32))
    traces.SetSpacing([STEP, 1.0])
    return traces


def check(name, values, reference, bound):
    error = exact.error(np.asarray(values), np.asarray(reference))
    print(f"{name}: relative error {error:.1e}")
    assert error < bound, name


def in_2d(folder):
    geometry = itk.DetectorGeometry.New(SoundSpeed=1000.0)
    geometry.SetRing(1.0, 128)
    traces = wave_data(exact.GAUSSIANS, exact.ring(128), "2d")
    truth = exact.image(exact.GAUSSIANS, (71, 71), 0.02)
    grid = {"Geometry": geometry, "Size": [71, 71], "OutputSpacing": 0.02}

    galerkin = itk.GalerkinReconstructionImageFilter[Plane, Plane].New(traces, **grid)
    galerkin.SetSolver(Enums.Solver_PreconditionedCG)
    galerkin.Update()
    check("Galerkin", galerkin.GetOutput(), truth, 1e-4)
    assert galerkin.GetStopReason() == Enums.StopReason_Converged

    basis = itk.KaiserBesselBasis.New(Taper=10.83)
    products = itk.GalerkinRightHandSideImageFilter[Plane, Plane].New(traces, Basis=basis, **grid | {"Size": [99, 99]})
    solver = itk.GramSolverImageFilter[Plane, Plane].New(products, Basis=basis, Geometry=geometry)
    synthesis = itk.BasisSynthesisImageFilter[Plane, Plane].New(solver, Basis=basis, Size=[71, 71], OutputSpacing=0.02)
    synthesis.Update()
    check("Stage by stage", synthesis.GetOutput(), truth, 1e-3)

    sheet = wave_data(exact.GAUSSIANS, exact.ring(128), "sheet")
    image = itk.photoacoustic_back_projection_image_filter(
        sheet,
        geometry=geometry,
        size=[71, 71],
        output_spacing=0.02,
        wave_model=Enums.WaveModel_Sheet,
        ttype=(Plane, Plane),
    )
    check("FBP as a function", image, truth, 3e-5)

    simulator = itk.WaveDataSimulationImageFilter[Plane, Plane].New(galerkin, Geometry=geometry)
    simulator.SetSamplingRate(1 / STEP)
    simulator.SetNumberOfSamples(300)
    simulator.Update()
    check("Simulator", simulator.GetOutput(), traces, 2e-3)

    phantom = itk.AnalyticPhantom.New()
    for x, y, sigma, amplitude in exact.GAUSSIANS:
        phantom.AddGaussian([x, y, 0.0], sigma, amplitude)
    check("Phantom", phantom.ComputeWaveData(geometry, 1 / STEP, 300), traces, 1e-7)

    itk.PhotoacousticIO.WriteIpasc(sheet, geometry, str(folder / "scan.hdf5"), Enums.WaveModel_Sheet)
    reader = itk.WaveDataFileReader.New(FileName=str(folder / "scan.hdf5"))
    assert reader.ReadNumberOfFrames() == 1
    galerkin.SetInput(reader.GetOutput())
    galerkin.SetGeometry(reader.ReadGeometry())
    galerkin.SetWaveModel(reader.ReadWaveModel())
    itk.VTKXMLImageFileWriter[Plane].New(galerkin, FileName=str(folder / "image.vti")).Update()
    overlay = itk.OverlayPictureWriter[Plane].New(galerkin, Map=galerkin.GetOutput(), Label="Pa", DynamicRange=40)
    overlay.SetFileName(str(folder / "overlay.png"))
    overlay.Update()
    assert (folder / "overlay.png").read_bytes().startswith(b"\x89PNG")
    check("From a file", galerkin.GetOutput(), truth, 1e-4)
    assert b'WholeExtent="0 70 0 70 0 0"' in (folder / "image.vti").read_bytes()

    geometry.SetRing(1.0, 100)
    try:
        synthesis.Update()
    except RuntimeError as error:
        assert "100" in str(error) and "128" in str(error)
    else:
        raise AssertionError("100 detectors were accepted for 128 traces")


def in_3d():
    geometry = itk.DetectorGeometry.New(SoundSpeed=1000.0)
    geometry.SetCoordinates(exact.sphere(1500).ravel().tolist(), 3)
    galerkin = itk.GalerkinReconstructionImageFilter[Plane, Volume].New(
        wave_data(exact.GAUSSIANS_3D, exact.sphere(1500), "3d"), Geometry=geometry, Size=[33] * 3, OutputSpacing=0.03
    )
    galerkin.Update()
    check("Galerkin in 3D", galerkin.GetOutput(), exact.image(exact.GAUSSIANS_3D, (33,) * 3, 0.03), 3e-3)


def stacks(folder):
    """From a file of several frames to their images, on the default grid, with the classes around that."""
    geometry = itk.DetectorGeometry.New(SoundSpeed=1000.0)
    geometry.SetRing(1.0, 128)
    geometry.SetFieldOfView([-0.6, 0.6, -0.6, 0.6])
    traces = exact.waves(exact.GAUSSIANS, exact.ring(128), STEP * np.arange(300), "2d")
    np.save(folder / "stack.npy", np.stack([traces, 2 * traces, 3 * traces]))
    reader = itk.WaveDataStackFileReader[Volume].New(FileName=str(folder / "stack.npy"))
    reader.GetFrameReader().SetSamplingRate(1 / STEP)
    galerkin = itk.GalerkinReconstructionImageFilter[Plane, Plane].New(Geometry=geometry)
    preparation = itk.WaveDataPreparationImageFilter[Plane, Plane].New()
    stack = itk.StackReconstructionImageFilter[Volume, Volume].New(reader)
    stack.SetReconstruction(galerkin)  # as a keyword of New(), a filter would stand for its output
    stack.SetPreparation(preparation)
    stack.Update()
    truth = exact.image(exact.GAUSSIANS, (121, 121), STEP)
    check("Stack", stack.GetOutput(), np.stack([truth, 2 * truth, 3 * truth]), 5e-5)

    grid = Plane.New()
    itk.DefaultGridCalculator.New(Geometry=geometry, WaveData=preparation.GetOutput()).CopyGridTo(grid)
    assert list(itk.size(grid)) == [121, 121]
    advisor = itk.ScanAdvisor.New(Geometry=geometry, WaveData=preparation.GetOutput())
    advisor.SetReferenceImage(grid)
    geometry.SetArc(1.0, 128, 0.0, 1.0)
    advisor.Compute()
    assert advisor.GetConcern(0) == Enums.Concern_LimitedView and "36 %" in advisor.GetText(0)

    clean = itk.image_from_array(traces.astype(np.float32))
    noise = itk.WaveDataNoiseImageFilter[Plane, Plane].New(clean, NoiseRatio=0.25)
    noise.Update()
    similarity = itk.ImageSimilarityCalculator[Plane].New(Image=noise.GetOutput(), ReferenceImage=clean)
    similarity.Compute()
    assert abs(similarity.GetRelativeError() - 0.25) < 1e-7

    layout = itk.DetectorLayout.New()
    layout.SetCoordinates(np.insert(exact.ring(16), 1, 0, axis=1).ravel().tolist())
    assert layout.GetPlaneName() == "x-z" and layout.MakeGeometry().GetDimension() == 2

    phantom = itk.AnalyticPhantom.New()
    phantom.AddGaussian([0.0, 0.0, 0.0], 0.1, 1.0)
    source = itk.PhantomWaveDataSource.New(
        Phantom=phantom, Geometry=geometry, SamplingRate=1 / STEP, NumberOfSamples=300
    )
    source.Update()
    check(
        "Phantom source",
        source.GetOutput(),
        exact.waves([(0, 0, 0.1, 1)], exact.ring(128), STEP * np.arange(300)),
        1e-7,
    )
    grid.SetRegions(grid.GetLargestPossibleRegion())
    grid.Allocate()
    itk.VesselPhantom.New(Radius=0.5).Draw(grid)
    assert np.asarray(grid).max() == 1


def media():
    """A body's speed is found from exact data of small sources that it delays, and then imaged through."""
    geometry = itk.DetectorGeometry.New(SoundSpeed=1000.0)
    geometry.SetRing(1.0, 128)
    source = [(0.0, 0.0, 0.03, 1.0)]
    nearer = exact.ring(128, 1 + 0.5 * (1000 / 1050 - 1))
    traces = itk.image_from_array(exact.waves(source, nearer, STEP * np.arange(200), "sheet").astype(np.float32))
    traces.SetSpacing([STEP, 1])
    medium = itk.AcousticMedium.New()
    medium.SetBodyEllipse(0.0, 0.0, 0.5, 0.5)
    common = {"Geometry": geometry, "WaveModel": Enums.WaveModel_Sheet, "Size": [61, 61], "OutputSpacing": STEP}
    calibration = itk.CalibrationImageFilter[Plane, Plane].New(traces, Medium=medium, FindTissueSpeed=True, **common)
    calibration.Update()
    assert abs(calibration.GetCalibratedMedium().GetTissueSpeed() - 1050) < 5 and not calibration.GetWarnings()
    medium.SetSpeedMap(calibration.GetOutput())
    medium.RemoveSpeedMap()
    galerkin = itk.GalerkinReconstructionImageFilter[Plane, Plane].New(
        traces, Medium=calibration.GetCalibratedMedium(), **common
    )
    galerkin.Update()
    check("Medium", galerkin.GetOutput(), exact.image(source, (61, 61), STEP), 0.2)


def flat_arrays(folder):
    """A raster's IQ data, read as a cube and imaged by FFT."""
    geometry = itk.DetectorGeometry.New(SoundSpeed=1000.0)
    geometry.SetPlane(0.05, 0.05, 12, 10)
    time = np.arange(60) / 25
    np.save(folder / "iq.npy", np.ones((10, 12, 1)) * np.exp(-(((time - 0.6) / 0.15) ** 2)) + 0j)
    reader = itk.WaveDataFileReader.New(FileName=str(folder / "iq.npy"), Raster=True, SamplingRate=25.0)
    reader.SetDemodulationFrequency(8.0)
    assert reader.ReadTransducer() is None and not reader.ReadPulseEnergies()
    images = {}
    for projector in Enums.Projector_Radial, Enums.Projector_Fourier:
        fbp = itk.PhotoacousticBackProjectionImageFilter[Plane, Volume].New(
            reader, Geometry=geometry, Projector=projector, Size=[12, 12, 12], OutputSpacing=0.03
        )
        fbp.SetOutputOrigin([-0.2, -0.2, 0.4])
        fbp.Update()
        assert fbp.GetUsedProjector() == projector
        images[projector] = fbp.GetOutput()
    check("Fourier projector", images[Enums.Projector_Fourier], np.asarray(images[Enums.Projector_Radial]), 3e-4)


def oxygen(folder):
    """One vessel's images at two wavelengths, to its saturation and a picture."""
    spectra = itk.ChromophoreSpectra.New()
    spectra.AddBlood()
    shape = exact.image([(0, 0, 0.2, 1)], (21, 21), 0.1)
    spectrum = [0.3 * 1794.28 + 0.7 * 290, 0.3 * 691.32 + 0.7 * 1058]
    images = itk.image_from_array(np.multiply.outer(spectrum, 2.303 * shape).astype(np.float32))
    unmixing = itk.SpectralUnmixingImageFilter[Volume, Volume].New(images, Spectra=spectra, Nonnegative=True)
    unmixing.SetWavelengths([700.0, 850.0])
    unmixing.SetMaps(["total", "so2"])
    unmixing.Update()
    total, saturation = (itk.image_from_array(each) for each in itk.array_from_image(unmixing.GetOutput()))
    check("Unmixing", total, shape, 3e-7)
    assert abs(saturation.GetPixel([10, 10]) - 0.7) < 5e-7 and unmixing.GetUsedMaps() == ("total", "so2")
    writer = itk.SaturationPictureWriter[Plane].New(
        FileName=str(folder / "so2.png"), Total=total, Saturation=saturation
    )
    writer.SetInput(total)
    writer.Write()
    assert (folder / "so2.png").stat().st_size > 1000


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        in_2d(Path(temporary))
        stacks(Path(temporary))
        flat_arrays(Path(temporary))
        oxygen(Path(temporary))
    in_3d()
    media()
    print(f"The wrapping works with ITK {itk.Version.GetITKVersion()}.")
