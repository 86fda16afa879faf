main:	lii $t0, 1
	add $t0, $t0, $t10
