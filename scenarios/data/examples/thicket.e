executable: honda81 thicket.spec
communication type: pipes
turtle position: P:%.5g %.5g %.5g
