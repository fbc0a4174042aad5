photoacoustic-geometry 1
# Files of this version must open in every later release.
dimension 2
sound-speed 1500
shape round
center 0 0 0
radius 2
detectors 3
2 0 0  -1 0 0  3.25
0 2 0  0 -1 0  3
-2 0 0  1 0 0  3
end
