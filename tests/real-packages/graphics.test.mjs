import { compareWithRollup } from './compare.mjs';

compareWithRollup('three', 'BoxGeometry, Mesh, Vector3', '[new Mesh(new BoxGeometry()).geometry.index.count, new Vector3(2, 3, 6).length()]', '36,7');
compareWithRollup('three/src/Three.js', 'Color, Quaternion', `[new Color('red').getHexString(), new Quaternion().w]`, 'ff0000,1');
compareWithRollup('d3', 'line, max, scaleLinear', 'line()([[0, 1], [2, scaleLinear([0, max([1, 4])], [0, 8])(2)]])', 'M0,1L2,4');
