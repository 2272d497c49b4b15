export class LiquidRenderer { constructor(_a:unknown,_b:unknown){} updateMaterials(){} isReady(){return true} dispose(){} }
